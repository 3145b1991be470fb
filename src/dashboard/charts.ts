import { Observable } from 'rxjs';
import uPlot from 'uplot';
import { UNITS, type UnitSystem } from '../index.js';
import { element } from './dom.js';
import { minutes, SYMBOLS, type Quantity } from './format.js';
import { hasValues, valueAt, type Channel, type Marker, type Timeline } from './timeline.js';

interface Line {
  label: string;
  values: Channel;
  /** The name of a colour in the style sheet. */
  colour: string;
  isFilled?: boolean;
  dash?: number[];
}

interface Chart {
  quantity: Quantity;
  height: number;
  lines: Line[];
}

const FONT = 'system-ui, sans-serif';
const TIME_STEPS = [5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];
const TANK_DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3]];

/** A canvas knows no CSS variables, so an element resolves them for the theme of the moment. */
function colourOf(name: string): string {
  const probe = document.body.appendChild(element('span', { hidden: true }));
  probe.style.color = `var(--${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function chartsFor({ depth, ceiling, temperature, tanks }: Timeline, computedCeiling: Channel): Chart[] {
  const charts: Chart[] = [
    {
      quantity: 'depth',
      height: 270,
      lines: [
        { label: 'Depth', values: depth, colour: 'water', isFilled: true },
        { label: 'Ceiling, from the device', values: ceiling, colour: 'danger', isFilled: true },
        { label: 'Ceiling, computed', values: computedCeiling, colour: 'computed', dash: [6, 4] },
      ],
    },
    { quantity: 'temperature', height: 80, lines: [{ label: 'Temperature', values: temperature, colour: 'warm' }] },
    {
      quantity: 'pressure',
      height: 80,
      lines: tanks.map(({ name, pressure }, index) => ({
        label: name,
        values: pressure,
        colour: 'gas',
        dash: TANK_DASHES[index % TANK_DASHES.length],
      })),
    },
  ];
  return charts
    .map((chart) => ({ ...chart, lines: chart.lines.filter(({ values }) => hasValues(values)) }))
    .filter(({ lines }) => lines.length > 0);
}

/** A gas switch is a dot on the depth with its name, and an event a triangle at the top. */
function markerPainter(markers: Marker[]): (plot: uPlot) => void {
  const colours = { gas: colourOf('gas'), event: colourOf('warm') };
  return (plot) => {
    const { ctx, bbox, data } = plot;
    const unit = uPlot.pxRatio;
    ctx.save();
    Object.assign(ctx, { font: `600 ${12 * unit}px ${FONT}`, textBaseline: 'top' });
    for (const { index, kind, text } of markers) {
      const x = plot.valToPos(data[0][index]!, 'x', true);
      if (x < bbox.left - 1 || x > bbox.left + bbox.width + 1) continue;
      ctx.fillStyle = colours[kind];
      ctx.beginPath();
      if (kind === 'gas') {
        const y = plot.valToPos(valueAt(data[1] as Channel, index) ?? 0, 'y', true);
        const side = x > bbox.left + bbox.width * 0.8 ? -1 : 1;
        ctx.arc(x, y, 4 * unit, 0, 2 * Math.PI);
        ctx.textAlign = side > 0 ? 'left' : 'right';
        ctx.fillText(text, x + side * 8 * unit, y + 2 * unit);
      } else {
        ctx.moveTo(x, bbox.top);
        ctx.lineTo(x - 4 * unit, bbox.top - 7 * unit);
        ctx.lineTo(x + 4 * unit, bbox.top - 7 * unit);
      }
      ctx.fill();
    }
    ctx.restore();
  };
}

function optionsFor({ quantity, height, lines }: Chart, units: UnitSystem, isLast: boolean): uPlot.Options {
  const axis = { stroke: colourOf('quiet'), font: `12px ${FONT}`, ticks: { show: false } };
  const grid = { stroke: colourOf('line'), width: 1 };
  const timeAxisHeight = isLast ? 26 : 0;
  const downwards: uPlot.Scale = { dir: -1, range: (_, least, most) => [Math.min(0, least), most * 1.08 || 1] };
  return {
    width: 0,
    height: height + timeAxisHeight,
    padding: [10, 18, isLast ? 0 : 6, 0],
    legend: { show: false },
    cursor: { y: false, sync: { key: 'profile' } },
    scales: { x: { time: false }, y: quantity === 'depth' ? downwards : {} },
    axes: [
      {
        ...axis,
        grid,
        size: timeAxisHeight,
        incrs: TIME_STEPS,
        space: 60,
        values: (_, times) => times.map((time) => (isLast ? minutes(time) : '')),
      },
      {
        ...axis,
        grid,
        size: 62,
        space: quantity === 'depth' ? 28 : 16,
        values: (_, values) => values.map((value) => `${value} ${SYMBOLS[units][quantity]}`),
      },
    ],
    series: [
      {},
      ...lines.map(({ colour, isFilled, dash }) => ({
        stroke: colourOf(colour),
        fill: isFilled ? colourOf(colour).replace(')', ' , 0.18)') : undefined,
        width: 2,
        dash,
        spanGaps: true,
        points: { show: false },
      })),
    ],
  };
}

function keyFor({ lines }: Chart, markers: Marker[]): HTMLElement {
  const entries = lines.map(({ label, colour, dash }) => {
    const swatch = element('i', { className: dash?.length ? 'dashed' : '' });
    swatch.style.color = `var(--${colour})`;
    return element('span', {}, swatch, label);
  });
  const hasEvents = markers.some(({ kind }) => kind === 'event');
  return element(
    'div',
    { className: 'key' },
    ...entries,
    hasEvents && element('span', { className: 'event' }, 'Event'),
  );
}

/**
 * Draws the charts into `host` for as long as this is subscribed, and emits the index of the sample that is pointed at,
 * with the mouse, a finger or the arrow keys.
 */
export function charts(
  host: HTMLElement,
  timeline: Timeline,
  computedCeiling: Channel,
  units: UnitSystem,
): Observable<number> {
  return new Observable((subscriber) => {
    const { time } = timeline;
    const plots = chartsFor(timeline, computedCeiling).map((chart, place, all) => {
      const markers = chart.quantity === 'depth' ? timeline.markers : [];
      const convert = UNITS[units][chart.quantity];
      const columns = chart.lines.map(({ values }) =>
        values.map((value) => (value === undefined ? value : convert(value))),
      );
      const hooks = {
        draw: [markerPainter(markers)],
        setCursor: [({ cursor: { idx } }: uPlot) => typeof idx === 'number' && subscriber.next(idx)],
      };
      const options = { ...optionsFor(chart, units, place === all.length - 1), width: host.clientWidth, hooks };
      host.append(keyFor(chart, markers));
      return new uPlot(options, [time, ...columns], host);
    });
    const pointAt = (left: (plot: uPlot) => number): void =>
      plots.forEach((plot) => plot.setCursor({ left: Math.max(0, left(plot)), top: 0 }));

    host.onpointermove = ({ pointerType, clientX }) =>
      pointerType === 'touch' && pointAt(({ over }) => clientX - over.getBoundingClientRect().left);
    host.onkeydown = (event) => {
      const stride = event.shiftKey ? 10 : 1;
      const step = { ArrowLeft: -stride, ArrowRight: stride, Home: -Infinity, End: Infinity }[event.key];
      if (!step) return;
      event.preventDefault();
      const index = Math.max(0, Math.min(time.length - 1, (plots[0]?.cursor.idx ?? 0) + step));
      pointAt((plot) => plot.valToPos(time[index]!, 'x'));
    };
    const resizing = new ResizeObserver(() =>
      plots.forEach((plot) => plot.setSize({ width: host.clientWidth, height: plot.height })),
    );
    resizing.observe(host);
    return () => {
      resizing.disconnect();
      plots.forEach((plot) => plot.destroy());
      host.replaceChildren();
    };
  });
}
