import { PNG } from 'pngjs'
import { pythonPackage } from './packages'

const picture = new PNG({ width: 1200, height: 600 })
picture.data.fill(Buffer.from([18, 102, 130, 255]))

const CODE = `
import base64
from pathlib import Path

def draw(title: str):
    folder = Path("out/artifacts")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "Mohr circle.PNG").write_bytes(base64.b64decode("${PNG.sync.write(picture).toString('base64')}"))
    (folder / "section.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><circle cx="45" cy="45" r="40"/>'
        '<script>localStorage.setItem("ran", "yes")</script></svg>'
    )
    (folder / "page.html").write_text("<h1>" + title + "</h1>")
    return {}
`

/** `plots/draw` makes a PNG of 1200 × 600, an SVG with a script in it, and a page. */
export const plots = () =>
  pythonPackage('plots', CODE, { each: { inputs: { title: { type: 'String' } }, outputs: {} } })
