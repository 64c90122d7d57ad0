import { ports, service } from '../support/services'

export const HOSTILE = '<img src=x onerror=alert(1)>'

/** What the gallery leaves out: inputs without defaults, several files, and the split layout. */
export const ODD_INPUTS = service(
  'odd-inputs',
  `
@app.post("/run")
def run(body: dict):
    return {"received": json.dumps(body["inputs"])}
`,
  {
    manifest: {
      layout: 'split',
      inputs: ports({
        mode: {
          type: 'select',
          label: 'Mode',
          group: HOSTILE,
          options: [
            { value: 2, label: 'Two' },
            { value: '2', label: HOSTILE },
          ],
        },
        scans: { type: 'file', label: 'Scans', multiple: true, accept: '.txt', max_size_mb: 0.001 },
        gap: {
          type: 'number',
          label: 'Gap',
          group: HOSTILE,
          max: 5,
          step: 0.1,
          unit: '£',
          show_if: { key: 'mode', equals: 2 },
        },
        note: { type: 'text', label: HOSTILE, description: HOSTILE, group: HOSTILE },
        photo: 'image',
        stay: { type: 'date_range', label: 'Stay', default: { from: '2026-01-01', to: '2026-01-02' } },
        due: { type: 'date', label: 'Due', required: false },
      }),
      outputs: ports({ received: 'code' }),
    },
  },
)

/** It answers with what it was sent. After "wait", its stream stays open until the run is cancelled. */
export const CHAT = service(
  'echo-chat',
  `
runs = {}

@app.post("/run")
def run(body: dict):
    runs[body["run_id"]] = body["inputs"]
    return {"run_id": body["run_id"], "reply": ""}

@app.post("/cancel", status_code=204)
def cancel(run_id: str):
    runs.pop(run_id, None)

@app.get("/stream")
def stream(run_id: str):
    inputs = runs[run_id]
    roles = "".join(turn["role"][0] for turn in inputs["messages"])

    def events():
        for chunk in [f"{inputs.get('tone')}: ", f"{inputs.get('prompt')} after {roles}, {len(inputs['history'])}"]:
            yield f"data: {json.dumps({'chunk': chunk})}\\n\\n"
        while inputs.get("prompt") == "wait" and run_id in runs:
            time.sleep(0.01)

    return StreamingResponse(events(), media_type="text/event-stream")
`,
  {
    manifest: {
      layout: 'chat',
      inputs: ports({ prompt: 'textarea', tone: { type: 'text', label: 'Tone', default: 'warm' } }),
      outputs: ports({ reply: { type: 'stream_text', streaming: true } }),
    },
  },
)
