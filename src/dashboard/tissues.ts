import type { DecoState } from '../deco/index.js';
import type { UnitSystem } from '../index.js';
import { byId, element, factsOf, type Fact } from './dom.js';
import { measure } from './format.js';

/** A bar is half full at the ambient pressure, and full at Bühlmann's limit. */
const tissueBars = ({ tissues, depth }: DecoState): HTMLElement[] =>
  tissues.map(({ nitrogen, helium, gradientFactor }, index) => {
    // Ten metres to the bar is near enough for a picture.
    const saturation = Math.min(1, (nitrogen + helium) / (1 + depth / 10));
    const title = `Tissue ${index + 1}: ${(nitrogen + helium).toFixed(2)} bar, GF ${Math.round(gradientFactor)}%`;
    const bar = element('i', { title, className: gradientFactor > 100 ? 'over' : gradientFactor > 0 ? 'above' : '' });
    bar.style.height = `${gradientFactor > 0 ? Math.min(100, 50 + gradientFactor / 2) : 50 * saturation}%`;
    return bar;
  });

export function showTissues(state: DecoState | undefined, units: UnitSystem): void {
  byId('tissues').replaceChildren(...(state ? tissueBars(state) : []));
  const facts: Fact[] = [
    ['Ceiling', state && (state.ceiling > 0 ? measure(units, 'depth', state.ceiling) : 'none')],
    ['GF99', state && `${Math.round(state.gradientFactor)}%`],
    ['Surface GF', state && `${Math.round(state.surfaceGradientFactor)}%`],
  ];
  byId('computed-facts').replaceChildren(...factsOf(facts));
}
