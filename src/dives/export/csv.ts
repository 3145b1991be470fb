import type { Dive, DiveMode, Gas } from '../dive.js';
import { columnsIn, type Cell, type Row } from './csv-columns.js';
import { exporter, type ExportedDive, type Exporter, type ExportOptions } from './document.js';
import { diveOrStandIn, gasSwitchAt, isoStart, modeChangeAt } from './values.js';

function cellText(cell: Cell = ''): string {
  if (typeof cell === 'number' || cell === '') return String(cell);
  // A spreadsheet runs a cell that begins like a formula. In some languages it begins a new cell at each semicolon.
  const text = cell.replace(/[^ -~\xa0-\uffff]/g, ' ').replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const line = (cells: Cell[]): string => `${cells.map(cellText).join(',')}\r\n`;

function rowsOf(dive: Dive, number: number, timeZone: string | undefined): Row[] {
  const start = dive.start && isoStart(dive.start, timeZone);
  if (dive.samples.length === 0)
    return [{ dive, number, start, summary: dive, notes: dive.warnings ?? ['The dive has no samples'] }];
  let breathed: Gas | undefined;
  let currentMode: DiveMode | undefined;
  return dive.samples.map((sample, index) => {
    const gas = gasSwitchAt(dive, sample, index);
    if (gas !== undefined) breathed = dive.gases[gas];
    currentMode = modeChangeAt(dive, sample, index) ?? currentMode;
    const summary = index === 0 ? dive : undefined;
    return { dive, number, start, breathed, currentMode, summary, notes: summary?.warnings, ...sample };
  });
}

/** A header and a row per sample. A dive without samples, or a record that could not be parsed, is one row with a note. */
export function toCsv({ units = 'metric', timeZone }: ExportOptions = {}): Exporter {
  const columns = columnsIn(units);
  const body = (event: ExportedDive, number: number): string[] =>
    rowsOf(diveOrStandIn(event), number, timeZone).map((row) => line(columns.map(([, cell]) => cell(row))));
  return exporter(line(columns.map(([heading]) => heading)), body, '');
}
