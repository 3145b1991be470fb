import type { Dive, Tank, Usage } from '../dive.js';

const theOnly = <T>(list: T[]): T | undefined => (list.length === 1 ? list[0] : undefined);

/** Before the first switch it is the first gas. With no switch at all, any may have been breathed. */
function gasesBreathed({ samples, gases }: Dive): number[] {
  const switches = samples.flatMap(({ gas }) => gas ?? []);
  return switches.length === 0 ? [...gases.keys()] : [...new Set([samples[0]?.gas ?? 0, ...switches])];
}

/** The gases that a tank can hold, by what it is for. */
function gasesFitting({ usage }: Tank, { gases, mode }: Dive): number[] {
  const marked = (mark: Usage | undefined): number[] => [...gases.keys()].filter((gas) => gases[gas]!.usage === mark);
  if (usage === 'oxygen') return marked(usage);
  if (usage === 'diluent') return marked(gases.some((gas) => gas.usage === usage) ? usage : undefined);
  // On a rebreather it may as well be the oxygen or a bailout.
  return mode === 'closed-circuit' ? [] : [...gases.keys()];
}

/** Whether `other` may be the one that gave the gas. Both tanks of a sidemount pair give the same. */
function isRival(other: Tank, tank: Tank): boolean {
  if (other === tank || other.used === false || tank.usage === 'sidemount') return false;
  return tank.usage ? other.usage === tank.usage : other.usage !== 'oxygen';
}

/**
 * The index of each tank's gas. A tank that names none holds the only gas that fits it, or else the only such gas that was
 * breathed, if no other tank can have given that. Any further guess could put its pressures on the wrong gas.
 */
export function tankGases(dive: Dive): (number | undefined)[] {
  const { tanks, gases } = dive;
  return tanks.map((tank) => {
    if (tank.gas !== undefined) return tank.gas;
    const fitting = gasesFitting(tank, dive);
    if (gases.length === 1 || tank.usage === 'oxygen') return theOnly(fitting);
    const gas = theOnly(fitting) ?? theOnly(gasesBreathed(dive).filter((index) => fitting.includes(index)));
    const isContested = tanks.some((other) => (other.gas === undefined ? isRival(other, tank) : other.gas === gas));
    return tank.used === false || isContested ? undefined : gas;
  });
}
