/** Sources as engineers write them. Each test gets its expected values from the original or a closed form. */

export const BOLT_FUNCTIONS = `"""Bolt checks after ISO 898."""
import math
from materials import YIELD

FACTOR = {"static": 1.0}
limits = FACTOR
limits["fatigue"] = 2.5


def stress_area(d, pitch):
    """Tensile stress area.

    >>> round(stress_area(12, 1.75), 1)
    84.3
    """
    return math.pi / 4 * (d - 0.9382 * pitch) ** 2


def capacity(d, pitch, grade, load_kind="static"):
    """Proof load of one bolt.

    Args:
        d: Nominal diameter, in mm
        pitch: Thread pitch
        grade (str): Property class
        load_kind: static or fatigue
    """
    return {"name": f"M{d}", "force": stress_area(d, pitch) * YIELD[grade] / FACTOR[load_kind]}


def torque(preload: float, d: float, k: float = 0.2) -> float:
    """Tightening torque."""
    return k * preload * d


print("M12:", capacity(12, 1.75, "8.8"))

if __name__ == "__main__":
    print(torque(float(input("Preload: ")), 0.012))
`

export const BOLT_FILES = {
  'bolt-checks.py': BOLT_FUNCTIONS,
  'materials.py': `import csv
from pathlib import Path

with open(Path(__file__).parent / "data" / "grades.csv") as table:
    YIELD = {row["grade"]: float(row["yield"]) for row in csv.DictReader(table)}
`,
  'data/grades.csv': 'grade,yield\n8.8,640\n10.9,900\n',
  'diary.txt': 'Nothing to do with it.\n',
  'requirements.txt': 'flask==3.0.0\n',
}

export const COMMAND_LINE = `#!/usr/bin/env python3
import argparse, json, sys

def millimetres(text):
    return float(text) / 1000

def positive(text):
    if float(text) <= 0:
        raise argparse.ArgumentTypeError("must be positive")
    return float(text)

def main():
    p = argparse.ArgumentParser(description="Deflection of a beam.")
    p.add_argument("span", type=positive, help="Span, in m")
    p.add_argument("offset", type=float, nargs="?", default=0.5)
    p.add_argument("-F", "--forces", type=float, nargs="+", default=[1.0], help="Loads (default %(default)s)")
    p.add_argument("--section", type=int, nargs=2, metavar=("B", "H"))
    p.add_argument("--cover", type=millimetres, default=0.025)
    p.add_argument("--no-self-weight", dest="self_weight", action="store_false")
    p.add_argument("--creep", action=argparse.BooleanOptionalAction, default=True)
    p.add_argument("--support", choices=["pinned", "fixed"], default="pinned")
    p.add_argument("--extra", type=float, action="append", default=[9.0])
    p.add_argument("-t", type=float, default="20")
    p.add_argument("-v", action="count", default=0)
    which = p.add_mutually_exclusive_group()
    which.add_argument("--steel", type=float, default=1.5)
    which.add_argument("--timber", type=float, default=2.5)
    args = p.parse_args()
    if args.span > 100:
        sys.exit("That is a bridge.")
    print(json.dumps(vars(args)))

if __name__ == "__main__":
    main()
`

export const SUBCOMMANDS = `import argparse, math

parser = argparse.ArgumentParser()
parser.add_argument("--scale", type=float, default=1)
sub = parser.add_subparsers(dest="shape", required=True)
circle = sub.add_parser("circle", aliases=["c"], help="A round bar")
circle.add_argument("d", type=float)
table = sub.add_parser("total")
table.add_argument("readings", help="CSV file of areas")
table.add_argument("--out", default="total.txt")
args = parser.parse_args()
if args.shape == "total":
    area = sum(map(float, open(args.readings)))
    open(args.out, "w").write(str(area))
else:
    area = math.pi * args.d**2 / 4
print(f"Area: {area * args.scale:.3f} mm2")
print("Cost: 1,250 EUR")
print("Cycles:", 3**40)
print("Reserve:", math.inf)
`

export const TOP_TO_BOTTOM = `# Pump head
from math import *

flow = 0.02      # m3/s
diameter = 0.1   # m
e = 4.5e-5       # roughness, which hides math.e
total = 0

def add(loss):
    global total
    total += loss

velocity = flow / (pi * diameter**2 / 4)
for k in (0.5, 1.0):
    add(k * velocity**2 / (2 * 9.81))
head = total + e
print("Head", round(head, 2))
input("Press Enter")
`

export const PROMPTING = `def main():
    force = float(input("Force in kN: ")) * 1000
    bolts = int(input("How many bolts? "))
    share = force / bolts
    print("""Each bolt:
  %.1f N""" % share)

if __name__ == '__main__':
    main()
`

export const GRADIO_INTERFACE = `import gradio as gr

MATERIALS = {"steel": 210.0, "aluminium": 70.0}

def deflect(span, loads, material, support, factor, checked):
    """Deflection of a beam."""
    if span == 7:
        raise gr.Error("Not seven.")
    total = sum(range(loads + 1)) * factor
    value = total * span**3 / MATERIALS[material] / (48, 192)[support]
    return value, value / 3, f"{loads} loads, {'checked' if checked else 'unchecked'}"

demo = gr.Interface(
    fn=deflect,
    inputs=[
        gr.Slider(2, 12, label="Span (m)", info="Between supports"),
        gr.Number(value=3, precision=0),
        gr.Dropdown(list(MATERIALS), label="Material"),
        gr.Radio(["pinned", "fixed"], value="fixed", type="index"),
        gr.Dropdown([("Service", 1), ("Ultimate", 1.5)], value=1.5),
        "checkbox",
    ],
    outputs=[gr.Number(label="Deflection"), gr.Number(label="Third", precision=2), "text"],
    examples=[[6, 2, "aluminium", "pinned", 1, True]],
    title="Beam",
)
demo.launch()
`

export const GRADIO_BLOCKS = `import math
import gradio as gr

with gr.Blocks(theme=gr.themes.Soft()) as demo:
    gr.Markdown("# Circle")
    with gr.Row():
        diameter = gr.Slider(minimum=1, maximum=50, value=10, step=0.5, label="Diameter")
        area = gr.Textbox(label="Area")
    go = gr.Button("Go")
    go.click(lambda d: math.pi * d**2 / 4, inputs=diameter, outputs=area)
    gr.Examples([4, 8.5], inputs=diameter)

if __name__ == "__main__":
    demo.launch()
`

export const STREAMLIT = `import math
import streamlit as st

st.set_page_config(page_title="Column")
st.title("Column buckling")

@st.cache_data
def sections():
    return {"steel": {"E": 210e3, "sizes": [40, 60]}, "timber": {"E": 11e3, "sizes": [100, 150]}}

with st.sidebar:
    length = st.slider("Length (m)", 1.0, 8.0) * 1000
    material = st.selectbox("Material", list(sections()), index=1)
    size = st.selectbox("Size", sections()[material]["sizes"])

left, right = st.columns(2)
shape = left.radio("Shape", ["square", "round"])
k = right.selectbox("End factor", [1.0, 0.7, 2.0], help="Effective length factor")
if shape == "round":
    wall = st.number_input("Wall", min_value=2, max_value=20)
    inertia = math.pi * (size**4 - (size - 2 * wall) ** 4) / 64
else:
    inertia = size**4 / 12
brace = st.slider("Brace at", 0.0, length, length / 4)
load = st.number_input("Load")

if load < 0:
    st.error("A load in tension cannot buckle it.")
    st.stop()

if st.button("Calculate"):
    critical = math.pi**2 * sections()[material]["E"] * inertia / (k * (length - brace)) ** 2
    st.metric("Critical load", f"{critical / 1000:.1f} kN")
    st.markdown("""
    Euler's formula
    """)
    if load > critical:
        st.warning("It buckles.")
else:
    st.info("Press the button.")
`

export const STREAMLIT_FORM = `import streamlit as st

def main():
    with st.form("pipe"):
        low, high = st.slider("Range", value=(20, 150))
        fittings = st.multiselect("Fittings", ["bend", "tee"], default="bend")
        insulated = st.checkbox("Insulated")
        passes = st.slider("Passes")
        sent = st.form_submit_button()
    if sent:
        loss = (high - low) * (len(fittings) + passes) * (0.1 if insulated else 1.0)
        st.write("Loss", loss)

if __name__ == "__main__":
    main()
`

export interface Cell {
  code: string
  tags?: string[]
  printed?: string
  shown?: string
  count?: number
}

export function notebook(cells: (Cell | string)[], language = 'python'): string {
  const written = cells
    .map((cell): Cell => (typeof cell === 'string' ? { code: cell } : cell))
    .map(({ code, tags, printed, shown, count }) => ({
      cell_type: 'code',
      metadata: { tags },
      execution_count: count ?? null,
      source: code.split(/(?<=\n)/),
      outputs: [
        ...(printed ? [{ output_type: 'stream', name: 'stdout', text: [printed] }] : []),
        ...(shown ? [{ output_type: 'execute_result', data: { 'text/plain': [shown] } }] : []),
      ],
    }))
  const title = { cell_type: 'markdown', metadata: {}, source: ['# Shaft in torsion\n', 'Solid and round.'] }
  return JSON.stringify(
    { nbformat: 4, metadata: { kernelspec: { language } }, cells: [title, ...written] },
    null,
    1,
  )
}

export const SHAFT_NOTEBOOK = notebook([
  '%matplotlib inline\n!pip install unused\nimport math\nfrom IPython.display import display, Markdown',
  {
    code: 'torque = 100.0  # N·m\ndiameter = 20  # mm\nsteps = (1, 2)\nradius = diameter / 2',
    tags: ['parameters'],
  },
  {
    code: '%%time\ntorque = torque * 1000\nshear = torque * radius / (math.pi * diameter**4 / 32)\nodd = (diameter\n% 2)\nprint(f"{shear:.2f} MPa")',
    printed: '63.66 MPa\nCPU times: user 2 ms\nWall time: 3 ms\n',
  },
  { code: 'display(Markdown("**Done**"))\nshear * steps[-1]', shown: '127.32395447351627' },
])
