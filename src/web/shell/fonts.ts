import greek from '@fontsource-variable/ibm-plex-sans/files/ibm-plex-sans-greek-wght-normal.woff2'
import extended from '@fontsource-variable/ibm-plex-sans/files/ibm-plex-sans-latin-ext-wght-normal.woff2'
import latin from '@fontsource-variable/ibm-plex-sans/files/ibm-plex-sans-latin-wght-normal.woff2'

const SUBSETS = [
  [latin, 'U+0000-00FF, U+2000-206F, U+20AC, U+2212'],
  [extended, 'U+0100-02BA'],
  [greek, 'U+0370-03FF'],
]

/** Not in the style sheet, where the bundler would inline every subset into the first load. */
export function registerFonts(): void {
  for (const [url, unicodeRange] of SUBSETS) {
    document.fonts.add(
      new FontFace('IBM Plex Sans', `url(${url})`, { weight: '100 700', display: 'swap', unicodeRange }),
    )
  }
}
