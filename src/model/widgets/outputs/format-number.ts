import type { Display } from './display'

const DIGITS = 6
const CURRENCY_SIGNS = new Map([
  ['£', 'GBP'],
  ['$', 'USD'],
  ['€', 'EUR'],
  ['¥', 'JPY'],
  ['₹', 'INR'],
])

const formats = new Map<string, Intl.NumberFormat>()

/** Making a format costs a hundred times more than using it. */
function write(value: number | bigint, options: Intl.NumberFormatOptions, places: [number, number]): string {
  const key = `${options.style} ${options.currency} ${places}`
  const format =
    formats.get(key) ??
    new Intl.NumberFormat('en-US', {
      ...options,
      minimumFractionDigits: places[0],
      maximumFractionDigits: places[1],
      signDisplay: 'negative',
    })
  formats.set(key, format)
  return format.format(value)
}

/** Rounded to this many digits, but with all those before the point: zeros there would claim to be exact. */
export function significant(value: number, digits: number = DIGITS): string {
  const size = Math.abs(value)
  if (!Number.isFinite(value) || size === 0) return String(value)
  if (size < 1e-4 || size >= 1e12) return value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e')
  return size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits)))
}

/** A number with its unit, as a chart or map says it. */
export function quantityText(
  value: number | null | undefined,
  unit: string | undefined,
  digits?: number,
): string {
  if (value === null || value === undefined) return 'No value'
  if (unit && CURRENCY_SIGNS.has(unit)) return formatNumber(value, { format: 'currency', unit }).number
  return unit ? `${significant(value, digits)} ${unit}` : significant(value, digits)
}

/**
 * A number as its port's format asks, and the unit that is left to write after it. A number that is not
 * zero is never written as zero: it gets the digits that it needs.
 * @example formatNumber(0.25, { format: 'percent' }).number // '25%'
 */
export function formatNumber(
  value: number | bigint,
  { format, precision, unit }: Display,
): { number: string; unit?: string } {
  const double = Number(value)
  if (typeof value === 'number' && !Number.isFinite(value)) return { number: String(value), unit }
  const vanishes = (places: number): boolean => double !== 0 && Math.abs(double) < 0.5 * 10 ** -places

  if (format === 'scientific')
    return { number: double.toExponential(precision ?? 3).replace('e+', 'e'), unit }
  if (format === 'percent') {
    const most = precision ?? 2
    const number = vanishes(most + 2)
      ? `${significant(double * 100, 2)}%`
      : write(value, { style: 'percent' }, [precision ?? 0, most])
    return { number, unit: unit === '%' ? undefined : unit }
  }
  if (format === 'currency') {
    const named = unit !== undefined && /^[A-Z]{3}$/.test(unit) ? unit : CURRENCY_SIGNS.get(unit ?? '')
    const places = precision ?? 2
    const most = vanishes(places) ? Math.min(100, 1 - Math.floor(Math.log10(Math.abs(double)))) : places
    const number = write(value, { style: 'currency', currency: named ?? 'GBP' }, [places, most])
    return { number, unit: named ? undefined : unit }
  }
  if (precision === undefined)
    return { number: typeof value === 'bigint' ? String(value) : significant(value), unit }
  const number = vanishes(precision)
    ? significant(double, 2)
    : write(value, { useGrouping: false }, [precision, precision])
  return { number, unit }
}
