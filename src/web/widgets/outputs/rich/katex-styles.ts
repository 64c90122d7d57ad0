import ams from 'katex/dist/fonts/KaTeX_AMS-Regular.woff2'
import caligraphicBold from 'katex/dist/fonts/KaTeX_Caligraphic-Bold.woff2'
import caligraphic from 'katex/dist/fonts/KaTeX_Caligraphic-Regular.woff2'
import frakturBold from 'katex/dist/fonts/KaTeX_Fraktur-Bold.woff2'
import fraktur from 'katex/dist/fonts/KaTeX_Fraktur-Regular.woff2'
import mainBold from 'katex/dist/fonts/KaTeX_Main-Bold.woff2'
import mainBoldItalic from 'katex/dist/fonts/KaTeX_Main-BoldItalic.woff2'
import mainItalic from 'katex/dist/fonts/KaTeX_Main-Italic.woff2'
import main from 'katex/dist/fonts/KaTeX_Main-Regular.woff2'
import mathBoldItalic from 'katex/dist/fonts/KaTeX_Math-BoldItalic.woff2'
import mathItalic from 'katex/dist/fonts/KaTeX_Math-Italic.woff2'
import sansSerifBold from 'katex/dist/fonts/KaTeX_SansSerif-Bold.woff2'
import sansSerifItalic from 'katex/dist/fonts/KaTeX_SansSerif-Italic.woff2'
import sansSerif from 'katex/dist/fonts/KaTeX_SansSerif-Regular.woff2'
import script from 'katex/dist/fonts/KaTeX_Script-Regular.woff2'
import size1 from 'katex/dist/fonts/KaTeX_Size1-Regular.woff2'
import size2 from 'katex/dist/fonts/KaTeX_Size2-Regular.woff2'
import size3 from 'katex/dist/fonts/KaTeX_Size3-Regular.woff2'
import size4 from 'katex/dist/fonts/KaTeX_Size4-Regular.woff2'
import typewriter from 'katex/dist/fonts/KaTeX_Typewriter-Regular.woff2'
import sheet from 'katex/dist/katex.min.css' with { type: 'text' }

const FONTS = {
  'AMS-Regular': ams,
  'Caligraphic-Bold': caligraphicBold,
  'Caligraphic-Regular': caligraphic,
  'Fraktur-Bold': frakturBold,
  'Fraktur-Regular': fraktur,
  'Main-Bold': mainBold,
  'Main-BoldItalic': mainBoldItalic,
  'Main-Italic': mainItalic,
  'Main-Regular': main,
  'Math-BoldItalic': mathBoldItalic,
  'Math-Italic': mathItalic,
  'SansSerif-Bold': sansSerifBold,
  'SansSerif-Italic': sansSerifItalic,
  'SansSerif-Regular': sansSerif,
  'Script-Regular': script,
  'Size1-Regular': size1,
  'Size2-Regular': size2,
  'Size3-Regular': size3,
  'Size4-Regular': size4,
  'Typewriter-Regular': typewriter,
}

/** Imported as a style sheet, KaTeX's would join the first load with every font inlined in it. */
export function addKatexStyles(): void {
  const styles = new CSSStyleSheet()
  styles.replaceSync(sheet.replace(/@font-face\{[^}]*\}/g, ''))
  document.adoptedStyleSheets.push(styles)
  for (const [name, url] of Object.entries(FONTS)) {
    const face = {
      weight: name.includes('Bold') ? '700' : '400',
      style: name.includes('Italic') ? 'italic' : 'normal',
    }
    document.fonts.add(new FontFace(`KaTeX_${name.split('-')[0]}`, `url(${url})`, face))
  }
}
