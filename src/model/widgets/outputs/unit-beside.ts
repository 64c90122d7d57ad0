/** The percent format brings its own sign: its number is 0.25, which is not 0.25 %. */
export function unitBeside(unit: string | undefined, format: unknown): string | undefined {
  return (format === 'percent' ? unit?.replace(/^%\s*/, '') : unit) || undefined
}
