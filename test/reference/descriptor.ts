import { findFamily } from '../../src/index.js';
import { create, declare } from './library.js';

const dc = {
  descriptors: declare('int dc_descriptor_iterator_new(void *, void *)'),
  next: declare('int dc_iterator_next(void *, void *)'),
  vendor: declare('const char *dc_descriptor_get_vendor(void *)'),
  product: declare('const char *dc_descriptor_get_product(void *)'),
  model: declare('uint dc_descriptor_get_model(void *)'),
};

/** The models that it lacks. It reads each as its family's default model, since the device tells its own number. */
const OURS_ALONE = ['Cressi Raffaello'];

/** The reference's own entry for a model. */
export function descriptorOf(model: { name: string; number: number; family: string }) {
  const { name, number } = OURS_ALONE.includes(model.name) ? findFamily(model.family).defaultModel : model;
  const iterator = create('listing the models', (result) => dc.descriptors(result, null));
  for (;;) {
    const descriptor = create(`finding ${name}`, (result) => dc.next(iterator, result));
    if (`${dc.vendor(descriptor)} ${dc.product(descriptor).trim()}` === name && dc.model(descriptor) === number)
      return descriptor;
  }
}
