import type { SampleEventType } from '../../../driver/index.js';

/** `null` is a name that is known, and has no event of its kind in a Dive. */
type Meanings = (name: string) => SampleEventType | null | undefined;

/** Looks names up whatever their case. */
function meanings(events: Record<string, SampleEventType>, others: string[]): Meanings {
  const byName = new Map([...Object.keys(events), ...others].map((name) => [name.toLowerCase(), events[name] ?? null]));
  return (name) => byName.get(name.toLowerCase());
}

/** The conditions that begin and end, by their kind and then by the name that the file gives them. */
export const CONDITIONS: Record<string, Meanings> = {
  State: meanings({}, [
    'Below Surface',
    'Below Wet Activation Depth',
    'Closed Circuit Mode',
    'Dive Active',
    'Surface Calculation',
    'Tank pressure available',
    'Wet Outside',
  ]),
  Notify: meanings(
    {
      'Tissue Level': 'tissue-level',
      'Safety Stop': 'safety-stop',
      'Safety Stop Broken': 'safety-stop-ceiling',
      'Deep Stop': 'deep-stop',
      'Dive Time': 'dive-time',
    },
    [
      'Air Time',
      'Deco Window',
      'Deco',
      'Deep Stop Ahead',
      'Depth',
      'Diluent Hypoxia',
      'Gas Available',
      'NoFly Time',
      'Safety Stop Ahead',
      'SetPoint Switch',
      'Surface Time',
      'Tank Pressure',
    ],
  ),
  Warning: meanings(
    {
      'Deep Stop Penalty': 'violation',
      'Mandatory Safety Stop': 'mandatory-safety-stop',
      'Max.Depth': 'max-depth',
      'Air Time': 'air-time',
      'Safety Stop Broken': 'safety-stop-ceiling',
      'Deep Stop Broken': 'safety-stop-ceiling',
      'Ceiling Broken': 'ceiling',
      'PO2 High': 'ppo2',
    },
    ['ICD Penalty', 'OTU250', 'OTU300', 'CNS80%', 'CNS100%', 'Tank Pressure'],
  ),
  Alarm: meanings(
    {
      'Mandatory Safety Stop Broken': 'safety-stop-ceiling',
      'Ascent Speed': 'ascent',
      'Violated Deep Stop': 'violation',
      'Ceiling Broken': 'ceiling',
      'PO2 High': 'ppo2',
      'PO2 Low': 'ppo2',
    },
    ['Diluent Hyperoxia'],
  ),
};
