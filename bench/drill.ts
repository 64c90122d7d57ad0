import { runDrill } from './drill/drill'
import { FEEDERS } from './drill/ledger'
import { noneOf, type Outcome } from './support/table'

const RUNS_PER_SECOND = 15

/** With every setting at its default. DRILL_RUNS and DRILL_SEED give another size and other faults. */
export async function drill(): Promise<Outcome> {
  const runs = Number(process.env.DRILL_RUNS ?? 5000)
  const seed = Number(process.env.DRILL_SEED ?? 1)
  const report = await runDrill({
    seed,
    runs,
    sendSeconds: runs / RUNS_PER_SECOND,
    everySeconds: [5, 10],
    variables: {},
    postgres: { fsync: 'on' },
    onProgress: console.error,
  })
  const { lost, ranAgain, crashes, complaints, settleSeconds } = report
  const faults = Map.groupBy(report.faults, ({ kind }) => kind)
  const steps = Object.keys(FEEDERS).length
  return {
    title: `Fault drill: ${runs.toLocaleString('en-US')} workflow runs of ${steps} steps, on two servers and three workers`,
    rows: [
      noneOf('Runs lost or failed', lost.length),
      noneOf('Runs and jobs stuck', report.stuck),
      noneOf('Finished steps that ran again', ranAgain.length),
      noneOf('Jobs with a second result', report.secondResults),
      noneOf('Processes that ended by themselves', crashes.length),
      {
        label: 'Jobs taken from a dead or frozen process',
        unit: '',
        figures: [settleSeconds.length],
        target: { relation: '≥', bound: 1 },
      },
      {
        label: 'Longest until one was settled',
        unit: 's',
        figures: [Math.max(0, ...settleSeconds)],
        target: { relation: '≤', bound: 90 },
      },
    ],
    notes: [
      `Seed ${seed}, ${Math.round(report.seconds)} s. Faults: ${[...faults].map(([kind, some]) => `${kind} ${some.length}`).join(', ')}.`,
      `The steps' own code reported ${report.executions} executions. Those beyond ${runs * steps} were cut short, or belong to runs whose acceptance got no answer.`,
      ...[lost, ranAgain, crashes, complaints].flatMap((lines) => lines.slice(0, 10)),
    ],
  }
}
