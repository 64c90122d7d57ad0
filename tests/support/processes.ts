/** The ids of the processes whose command line holds this marker, which a test made up. */
export function processesWith(marker: string): number[] {
  const lines = Bun.spawnSync(['ps', '-A', '-ww', '-o', 'pid=,args=']).stdout.toString().split('\n')
  return lines.filter((line) => line.includes(marker)).map((line) => Number.parseInt(line, 10))
}

/** A number of seconds for `sleep` that no other process has on its command line. */
export const uniqueSeconds = () => `900.${crypto.getRandomValues(new Uint32Array(1))[0]}7`
