/** For the id of a sweep, which the history lists beside jobs and runs, given where only those will do. */
export const whyNotASweep = (id: string): string =>
  `${id} is a sweep, and this takes one job or workflow run. "toolcrib jobs --parent ${id}" lists its rows, and "toolcrib sweeps show ${id} --out FILE" writes their results.`
