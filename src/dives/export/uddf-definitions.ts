import type { Gas, Location, Tank } from '../dive.js';
import { PASCALS_PER_BAR } from '../units.js';
import { block, inline, leaf } from './markup.js';
import { measure, percent, thousandths } from './values.js';

export const pascals = measure(0, (bar) => bar * PASCALS_PER_BAR);
export const kelvin = measure(2, (celsius) => celsius + 273.15);
export const cubicMetres = measure(6, (litres) => litres / 1000);
const degrees = measure(6);

type Kind = 'mix' | 'site' | 'divecomputer' | 'tank' | 'o2sensor';

/** What the dives of one document refer to. Each method gives an id, and the same id for the same thing. */
export class Definitions {
  readonly #ids: Record<Kind, Map<string, string>> = {
    mix: new Map(),
    site: new Map(),
    divecomputer: new Map(),
    tank: new Map(),
    o2sensor: new Map(),
  };

  mix({ oxygen, helium }: Gas): string {
    return this.#define('mix', `${percent(oxygen)}/${percent(helium)}`, [
      leaf('o2', thousandths(oxygen)),
      leaf('n2', thousandths(1 - oxygen - helium)),
      leaf('he', thousandths(helium)),
    ]);
  }

  site({ latitude, longitude, altitude }: Location): string {
    const name = `${degrees(latitude)}, ${degrees(longitude)}`;
    return this.#define('site', name, [
      inline('geography', [
        leaf('location', name),
        leaf('latitude', degrees(latitude)),
        leaf('longitude', degrees(longitude)),
        leaf('altitude', thousandths(altitude)),
      ]),
    ]);
  }

  computer(name: string, serial: number | undefined): string {
    return this.#define('divecomputer', name, [leaf('model', name), leaf('serialnumber', serial)]);
  }

  /** The number is part of the name, so that two tanks of a dive never become one. */
  tank({ name, volume }: Tank, index: number): string {
    return this.#define('tank', `Tank ${index + 1}${name ? `: ${name}` : ''}`, [
      leaf('tankvolume', cubicMetres(volume)),
    ]);
  }

  sensor(index: number): string {
    return this.#define('o2sensor', `Sensor ${index + 1}`, []);
  }

  sections(): string[] {
    const sensors = this.#elements('o2sensor');
    const equipment = block('equipment', [
      ...this.#elements('divecomputer'),
      sensors.length > 0 ? block('rebreather', [leaf('name', 'Rebreather'), ...sensors], { id: 'rebreather' }) : '',
      ...this.#elements('tank'),
    ]);
    // Equipment needs an owner, and an owner a name.
    const personal = inline('personal', [leaf('firstname', ''), leaf('lastname', '')]);
    return [
      equipment && block('diver', [block('owner', [personal, equipment], { id: 'owner' })]),
      block('divesite', this.#elements('site')),
      block('gasdefinitions', this.#elements('mix')),
    ].filter(Boolean);
  }

  #define(kind: Kind, name: string, children: string[]): string {
    const ids = this.#ids[kind];
    const content = leaf('name', name) + children.join('');
    const id = ids.get(content) ?? `${kind}${ids.size + 1}`;
    ids.set(content, id);
    return id;
  }

  #elements(kind: Kind): string[] {
    return [...this.#ids[kind]].map(([content, id]) => inline(kind, [content], { id }));
  }
}
