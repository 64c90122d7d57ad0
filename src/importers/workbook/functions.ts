/**
 * The functions that are converted, by their parameters: a letter for each, and those after `*` repeat.
 *
 * - `n`, `t`, `b`, `v`: one number, text, flag, or value of any kind
 * - `r`: a range or a value; `s`: the same, taken as text
 * - `a`: an array, which is calculated element by element even outside an array formula
 * - `p`: passed on, so it is a range where the function's result may be one
 *
 * Only what the tests compare with LibreOffice belongs here, whatever else IronCalc knows.
 */
const BY_PARAMETERS: Record<string, string> = {
  '': 'PI NA',
  n: `ABS SIGN SQRT SQRTPI EXP LN LOG10 INT EVEN ODD FACT SIN COS TAN COT ASIN ACOS ATAN SINH COSH TANH ASINH ACOSH
      ATANH DEGREES RADIANS ERFC GAMMA GAMMALN NORM.S.INV NORMSINV NORMSDIST ISEVEN ISODD YEAR MONTH DAY HOUR MINUTE
      SECOND ISOWEEKNUM`,
  nn: `POWER MOD QUOTIENT LOG ATAN2 ROUND ROUNDUP ROUNDDOWN TRUNC MROUND CEILING FLOOR COMBIN PERMUT ERF BESSELJ
       BESSELY T.INV T.INV.2T EDATE EOMONTH WEEKDAY DAYS EFFECT NOMINAL`,
  nnn: 'CEILING.MATH FLOOR.MATH NORM.INV NORMINV DATE TIME YEARFRAC SLN',
  nb: 'NORM.S.DIST',
  nnnb: 'NORM.DIST NORMDIST WEIBULL.DIST LOGNORM.DIST BINOM.DIST',
  nnnnn: 'PMT PV FV NPER',
  nnnnnn: 'RATE IPMT PPMT',
  nnt: 'DATEDIF',
  nnr: 'NETWORKDAYS WORKDAY',
  ntt: 'CONVERT',
  'n*r': 'NPV',
  naa: 'FORECAST FORECAST.LINEAR',
  nrn: 'RANK RANK.EQ',
  '*n': 'GCD LCM',
  '*r': `SUM PRODUCT SUMSQ MIN MAX AVERAGE MEDIAN GEOMEAN COUNT COUNTA STDEV STDEV.S STDEVP STDEV.P VAR VAR.S VARP VAR.P
         AND OR XOR`,
  r: 'COUNTBLANK TRANSPOSE',
  rn: 'LARGE SMALL PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC',
  an: 'IRR',
  rvr: 'SUMIF AVERAGEIF',
  rv: 'COUNTIF',
  '*rv': 'COUNTIFS',
  'r*rv': 'SUMIFS AVERAGEIFS MAXIFS MINIFS',
  '*a': 'SUMPRODUCT',
  a: 'MDETERM MINVERSE',
  aa: 'MMULT SLOPE INTERCEPT RSQ CORREL',
  b: 'NOT',
  v: 'ISNUMBER ISTEXT ISLOGICAL ISBLANK ISERROR ISERR ISNA N',
  t: 'LEN UPPER LOWER TRIM',
  tn: 'LEFT RIGHT REPT',
  tnn: 'MID',
  tt: 'EXACT',
  ttn: 'FIND SEARCH',
  tttn: 'SUBSTITUTE',
  '*t': 'CONCATENATE',
  '*s': 'CONCAT',
}

/** These are in the package's own `excel` folder, as they pass on a cell as it is, or as IronCalc's differ from Excel's. */
const OWN: Record<string, string> = {
  IF: 'bpp',
  IFERROR: 'vv',
  IFNA: 'vv',
  IFS: '*bp',
  SWITCH: 'v*p',
  CHOOSE: 'n*p',
  INDEX: 'ann',
  MATCH: 'van',
  XMATCH: 'vann',
  VLOOKUP: 'vanb',
  HLOOKUP: 'vanb',
  LOOKUP: 'vaa',
  XLOOKUP: 'vaapnn',
  TEXT: 'vt',
  TEXTJOIN: 'tb*r',
}

const words = (text: string): string[] => text.trim().split(/\s+/)

export const PARAMETERS: ReadonlyMap<string, string> = new Map([
  ...Object.entries(BY_PARAMETERS).flatMap(([kinds, names]) =>
    words(names).map((name): [string, string] => [name, kinds]),
  ),
  ...Object.entries(OWN),
])

export const isOwn = (name: string): boolean => Object.hasOwn(OWN, name)

/** Nothing when the function takes no argument there. */
export function parameterAt(parameters: string, position: number): string | undefined {
  const [fixed = '', repeated = ''] = parameters.split('*')
  return fixed[position] ?? repeated[(position - fixed.length) % repeated.length]
}

/** Those for which an empty argument, as in `PMT(r, n, , fv)`, is 0. */
export const EMPTY_IS_ZERO = new Set(
  words(
    'IF IFERROR INDEX VLOOKUP HLOOKUP MATCH PMT PV FV NPER IPMT PPMT ROUND ROUNDUP ROUNDDOWN SUM MAX MIN',
  ),
)

export const OF_DATES = new Set(
  words(`YEAR MONTH DAY ISOWEEKNUM EDATE EOMONTH WEEKDAY DATE YEARFRAC DATEDIF NETWORKDAYS WORKDAY TEXT`),
)

/** A short range that only these read is a list of inputs, such as loads. What others read is a table. */
export const TOTALS = new Set(words('SUM PRODUCT SUMSQ MIN MAX AVERAGE MEDIAN SUMPRODUCT AND OR'))

/** By SUBTOTAL's first argument, from 1. */
export const SUBTOTALS = words('AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV STDEVP SUM VAR VARP')

const REFUSED: [names: string, why: string][] = [
  [
    'NOW TODAY RAND RANDBETWEEN RANDARRAY CELL INFO',
    'is volatile: the same inputs would give different answers. Put the value in a cell, which becomes an input',
  ],
  ['OFFSET INDIRECT', 'is volatile: the cells that it reads cannot be known. Use INDEX or CHOOSE'],
  [
    `WEBSERVICE RTD DDE STOCKHISTORY IMAGE PY COPILOT CUBEVALUE CUBEMEMBER CUBESET GOOGLEFINANCE IMPORTRANGE
     IMPORTDATA IMPORTXML IMPORTHTML`,
    'reads live data. Put the value in a cell, which becomes an input',
  ],
]

export function whyRefused(name: string): string {
  const why = REFUSED.find(([names]) => words(names).includes(name))?.[1]
  return `${name} ${why ?? 'is not supported. Write it with other functions'}`
}
