import { element } from './dom.js';

/** Rows beyond each edge, so that a quick scroll shows no gap. */
const SPARE_ROWS = 8;

/** A scrolling list of rows of one height, of which only those in sight exist. */
export class LongList {
  readonly #viewport: HTMLElement;
  readonly #rowHeight: number;
  readonly #rows = element('div', { className: 'rows', role: 'presentation' });
  #count = 0;
  #rowAt: (index: number) => HTMLElement = () => element('div');
  #drawn = new Map<number, HTMLElement>();

  /** `rowHeight` is in pixels. */
  constructor(viewport: HTMLElement, rowHeight: number) {
    this.#viewport = viewport;
    this.#rowHeight = rowHeight;
    this.#rows.style.setProperty('--row-height', `${rowHeight}px`);
    viewport.append(this.#rows);
    viewport.addEventListener('scroll', () => this.#draw(), { passive: true });
    new ResizeObserver(() => this.#draw()).observe(viewport);
  }

  get rowsInSight(): number {
    return Math.floor(this.#viewport.clientHeight / this.#rowHeight);
  }

  get isAtEnd(): boolean {
    return this.#viewport.scrollTop + this.#viewport.clientHeight >= (this.#count - 1) * this.#rowHeight;
  }

  show(count: number, rowAt: (index: number) => HTMLElement): void {
    [this.#count, this.#rowAt, this.#drawn] = [count, rowAt, new Map()];
    this.#rows.style.height = `${count * this.#rowHeight}px`;
    this.#draw();
  }

  /** Scrolls no further than is needed to see that row. */
  reveal(index: number): void {
    const { scrollTop, clientHeight } = this.#viewport;
    const top = index * this.#rowHeight;
    this.#viewport.scrollTop = Math.min(top, Math.max(scrollTop, top + this.#rowHeight - clientHeight));
    this.#draw();
  }

  #draw(): void {
    const first = Math.max(0, Math.floor(this.#viewport.scrollTop / this.#rowHeight) - SPARE_ROWS);
    const length = Math.min(this.#count - first, this.rowsInSight + 2 * SPARE_ROWS);
    const indices = Array.from({ length }, (_, offset) => first + offset);
    this.#drawn = new Map(indices.map((index) => [index, this.#drawn.get(index) ?? this.#rowAt(index)]));
    this.#rows.style.paddingTop = `${first * this.#rowHeight}px`;
    this.#rows.replaceChildren(...this.#drawn.values());
  }
}
