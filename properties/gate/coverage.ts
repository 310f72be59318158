// What a run of the gate has covered, what it has not, and which option would.
import { brief } from '../../src/errors.js';
import { DUST_COLUMNS, FLRW_COLUMNS } from '../../src/spacetime/observables.js';
import type { Tally } from '../campaign/tally.js';
import { asksForRays, CURVATURES, LAMBDAS, REDSHIFT_RANGE, type Extra } from '../generators/restrictions.js';
import { columnsFor } from '../solvers/protocol.js';
import { columnWarnings } from './column-watch.js';
import type { GateCampaign } from './settings.js';

const EXTRA_NAMES: Record<Extra, string> = {
  unsorted: 'unsorted and repeated redshifts',
  zero: 'z = 0',
  radiation: 'radiation',
  'dark-energy': 'dark energy other than Lambda',
  'off-centre': 'observers off the centre',
  szekeres: 'Szekeres models',
};

/** How many of the cases had a model with this column. */
function casesWith(column: string, { traits, cases }: Tally): number {
  if ((FLRW_COLUMNS as readonly string[]).includes(column)) return cases - (traits.LT ?? 0);
  return (DUST_COLUMNS as readonly string[]).includes(column) ? cases - (traits['not dust'] ?? 0) : cases;
}

export function gateWarnings(campaign: GateCampaign, tally: Tally): string[] {
  return columnWarnings(
    columnsFor(campaign.task, asksForRays(campaign)),
    tally.columns ?? {},
    (column) => casesWith(column, tally) === tally.cases,
  );
}

function notCovered(campaign: GateCampaign, tally: Tally): string[] {
  const {
    task,
    models,
    curvature = CURVATURES,
    lambda = LAMBDAS,
    bang,
    zMin = 0,
    zMax = Infinity,
    also = [],
  } = campaign;
  const { regime, ownModels } = campaign;
  const left = (all: readonly string[], some: readonly string[]): string =>
    all.filter((each) => !some.includes(each)).join(' and ');
  const extras = Object.entries(EXTRA_NAMES).filter(([extra]) => {
    const isBackground = models !== 'lt' && !ownModels && !asksForRays(campaign);
    const applies =
      {
        radiation: isBackground,
        'dark-energy': isBackground,
        'off-centre': !asksForRays(campaign),
        szekeres: models !== 'flrw' && !ownModels,
      }[extra] ?? true;
    return task === 'forward' && !regime && applies && !also.includes(extra as Extra);
  });
  const absent = columnsFor(task, asksForRays(campaign)).filter(
    (name) => name !== 'z' && !(name in tally.worst) && casesWith(name, tally) > 0,
  );
  return [
    absent.length > 0 && `the columns ${absent.join(', ')} (put them in the answer)`,
    ...extras.map(([extra, name]) => `${name} (--also ${extra})`),
    models && `${models === 'flrw' ? 'LT models' : 'models of the kind flrw'} (leave out --models)`,
    left(CURVATURES, curvature) && `${left(CURVATURES, curvature)} models (--curvature)`,
    left(LAMBDAS, lambda) && `${left(LAMBDAS, lambda)} Lambda (--lambda)`,
    bang === 'simultaneous' && 'a varying bang time (leave out --bang)',
    zMin > REDSHIFT_RANGE.zMin && `z below ${zMin} (--z-min)`,
    zMax < REDSHIFT_RANGE.zMax && `z above ${zMax} (--z-max)`,
    regime || ownModels
      ? `the gate's ordinary models (leave out --${regime ? 'regime' : 'model'})`
      : 'the hard regimes (--regime)',
  ].filter((line) => typeof line === 'string' && line !== '') as string[];
}

export function gateNotes(campaign: GateCampaign, tally: Tally): string[] {
  const spans = Object.entries(tally.spans ?? {})
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .map(
      ([name, [low, high]]) =>
        `${name} ${low === high ? brief(low, 3) : `from ${brief(low, 3)} to ${brief(high, 4)}`}`,
    );
  return [
    ...(spans.length > 0 ? [`covered: ${spans.join(', ')}`] : []),
    ...(tally.failed === 0 ? [`not covered: ${notCovered(campaign, tally).join('; ')}`] : []),
    ...gateWarnings(campaign, tally).map((warning) => `warning: ${warning}`),
  ];
}
