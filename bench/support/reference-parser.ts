import koffi from 'koffi';
import { findFamily, type RawDive } from 'divestream';
import { descriptorOf } from '../../test/reference/descriptor.js';
import { check, declare } from '../../test/reference/library.js';

const dc = {
  newParser: declare('int dc_parser_new2(void *, void *, void *, void *, size_t)'),
  setClock: declare('int dc_parser_set_clock(void *, uint, int64_t)'),
  datetime: declare('int dc_parser_get_datetime(void *, void *)'),
  field: declare('int dc_parser_get_field(void *, int, uint, void *)'),
  samples: declare('int dc_parser_samples_foreach(void *, void *, void *)'),
  destroy: declare('int dc_parser_destroy(void *)'),
};
const DURATION = 0;

/** A C function that costs next to nothing, so that no sample is stored and none comes back into JavaScript. */
const IGNORE = koffi.load(null).symbol('abs');

/** Gives a function that has the reference read a dive's date, duration and samples. */
export function referenceParser({ family, model, data, clock }: RawDive) {
  const { models, defaultModel } = findFamily(family);
  const descriptor = descriptorOf(models.find(({ number }) => number === model) ?? defaultModel);
  const [made, result] = [new BigUint64Array(1), new Uint8Array(64)];
  return () => {
    check('making a parser', dc.newParser(made, null, descriptor, data, data.length));
    const parser = made[0];
    if (clock) dc.setClock(parser, clock.deviceTime, clock.hostTime);
    dc.datetime(parser, result);
    dc.field(parser, DURATION, 0, result);
    check('the samples', dc.samples(parser, IGNORE, null));
    dc.destroy(parser);
  };
}
