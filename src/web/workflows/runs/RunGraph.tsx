import { useQuery } from '@tanstack/react-query'
import { ReactFlowProvider } from '@xyflow/react'
import { type ReactNode, useCallback, useMemo, useRef } from 'react'
import { apiPath } from '../../../client/api-client'
import type { Graph } from '../../../model/workflows/graph'
import { api, ONCE_PER_VISIT } from '../../api/client'
import { Loaded } from '../../ui/states'
import { type Drawing, drawingOf, sharing } from '../canvas/drawing'
import { GraphCanvas } from '../canvas/GraphCanvas'
import { boundsOf } from '../canvas/geometry'
import { withPositions } from '../canvas/layout'
import { NOTHING, type Selection, selectionOf } from '../state/selection'
import { KnownVersions } from '../versions'
import { withRun } from './run-drawing'
import type { LiveRun } from './run-progress'

interface RunGraphProps extends LiveRun {
  openKey: string | undefined
  onOpen: (key: string) => void
}

async function drawRun(id: string): Promise<Drawing> {
  const graph = await api.get<Graph>(apiPath`/workflow-runs/${id}/graph`)
  const versions = new KnownVersions()
  await versions.learn(graph)
  return drawingOf(await withPositions(graph, versions), versions)
}

/** Heavy: import it with `lazy`. */
export default function RunGraph(props: RunGraphProps): ReactNode {
  const { id } = props.run
  const drawing = useQuery({
    queryKey: ['workflow-run', id, 'drawing'],
    queryFn: () => drawRun(id),
    ...ONCE_PER_VISIT,
  })
  return (
    <Loaded query={drawing}>
      {(plain) => (
        <div style={{ height: `clamp(14rem, min(${boundsOf(plain.cards).height + 80}px, 60vw), 58dvh)` }}>
          <ReactFlowProvider>
            <LiveCanvas plain={plain} {...props} />
          </ReactFlowProvider>
        </div>
      )}
    </Loaded>
  )
}

function LiveCanvas({
  plain,
  run,
  progress,
  openKey,
  onOpen,
}: RunGraphProps & { plain: Drawing }): ReactNode {
  const frame = useRef<HTMLElement>(null)
  const last = useRef<Drawing>(undefined)
  const drawing = useMemo(() => {
    last.current = sharing(withRun(plain, { run, progress }), last.current)
    return last.current
  }, [plain, run, progress])
  const selection = useMemo(() => selectionOf(openKey ? [openKey] : []), [openKey])
  const onSelect = useCallback(
    (change: (selection: Selection) => Selection) => {
      const [key] = change(NOTHING).nodes
      if (key) onOpen(key)
    },
    [onOpen],
  )
  return (
    <GraphCanvas
      frame={frame}
      drawing={drawing}
      selection={selection}
      onSelect={onSelect}
      toReveal={null}
      nodesConnectable={false}
      selectionKeyCode={null}
      zoomOnScroll={false}
      preventScrolling={false}
    />
  )
}
