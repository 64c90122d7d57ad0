import { normalName } from '../../runtimes/service/lock-file'

/** Projects whose module cannot be guessed from their name. */
const MODULES = new Map(
  Object.entries({
    attrs: 'attr',
    beautifulsoup4: 'bs4',
    biopython: 'bio',
    'cadquery-ocp': 'ocp',
    pillow: 'pil',
    protobuf: 'google',
    pycryptodome: 'crypto',
    pymupdf: 'fitz',
    'pythonocc-core': 'occ',
    pywavelets: 'pywt',
    'scikit-fem': 'skfem',
    'scikit-image': 'skimage',
    'scikit-learn': 'sklearn',
    'opencv-python': 'cv2',
    'opencv-python-headless': 'cv2',
    'opencv-contrib-python': 'cv2',
  }),
)

/** Projects that another one loads when it needs them, so that no line imports them. */
const LOADED_BY = new Map(
  Object.entries({
    pandas: [
      'openpyxl',
      'xlrd',
      'xlsxwriter',
      'pyarrow',
      'tabulate',
      'lxml',
      'jinja2',
      'matplotlib',
      'scipy',
    ],
    fastapi: ['python-multipart', 'jinja2', 'pydantic'],
    pydantic: ['email-validator'],
    bs4: ['lxml', 'html5lib'],
    plotly: ['kaleido'],
    xarray: ['netcdf4', 'h5netcdf', 'scipy'],
    transformers: ['torch', 'sentencepiece', 'accelerate'],
    zoneinfo: ['tzdata'],
  }),
)

/** They take half a second or more to import. */
export const HEAVY_MODULES = new Set([
  ...['torch', 'tensorflow', 'keras', 'jax', 'transformers', 'spacy', 'sklearn', 'skimage', 'cv2'],
  ...['pandas', 'scipy', 'matplotlib', 'sympy', 'statsmodels', 'numba', 'vtk', 'pyvista', 'cadquery'],
])

/** Errs towards "used": a dependency that is removed by mistake breaks the package. */
export function unusedProjects(projects: string[], modules: string[]): string[] {
  const imported = new Set(modules.map(normalName))
  const loaded = new Set([...imported].flatMap((module) => LOADED_BY.get(module) ?? []))
  return projects.filter((project) => {
    const name = normalName(project)
    const guesses = [
      name,
      MODULES.get(name) ?? name,
      name.replace(/^py-?|-?py$/, ''),
      name.replaceAll('-', ''),
    ]
    return !loaded.has(name) && ![...guesses, ...name.split('-')].some((guess) => imported.has(guess))
  })
}

/** Whether a script, a style sheet or a configuration names an npm package, or a path in it. */
export function namesNpmPackage(text: string, name: string): boolean {
  return new RegExp(`["'\`/]${RegExp.escape(name)}["'\`/]`).test(text)
}
