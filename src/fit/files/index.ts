// The data sets of `fit`, from files as surveys publish them.
import { InputError } from '../../errors.js';
import type { Listener } from '../../listener.js';
import type { CheckedOptions } from '../options.js';
import type { DataSet } from '../sets/data-set.js';
import { readBao } from './bao.js';
import { readCatalogs } from './catalog.js';
import { readCounts } from './counts.js';
import { readDistances } from './distances.js';
import { readRates } from './rates.js';
import { Reading } from './reading.js';

export async function readDataSets(options: CheckedOptions, listener: Listener): Promise<DataSet[]> {
  const reading = new Reading(options, listener);
  const sets = await readCatalogs(reading);
  for (const path of options.counts) sets.push(...(await readCounts(path, reading)));
  for (const [place, path] of options.distances.entries())
    sets.push(...(await readDistances(path, reading, place)));
  sets.push(...(await readBao(reading)));
  for (const [place, path] of options.hubble.entries()) sets.push(...(await readRates(path, reading, place)));
  reading.finish();
  if (sets.length === 0) throw new InputError('no row is left to fit');
  return sets.map((set, k) => {
    const isLike = ({ name }: DataSet): boolean => name === set.name;
    return sets.filter(isLike).length > 1
      ? { ...set, name: `${set.name} ${sets.slice(0, k + 1).filter(isLike).length}` }
      : set;
  });
}
