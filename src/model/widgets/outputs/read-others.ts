import { isRecord } from '../../values/value'
import type { Part } from './part'
import { readAxisLabels } from './read-charts'
import type { Gantt, InlineFile, Log, OutputShapes, Timeline, TreeNode } from './shapes'

const MEDIA_URL = /^(data:[^,]*,|https?:\/\/)/i
const FILE_DATA = /^data:[^,]*,|^[\w+/=\s-]*$/i

export function readProgress(progress: Part): number | null {
  if (progress.value === null) return null
  const amount = progress.finite()
  return Math.min(1, Math.max(0, amount > 1 ? amount / 100 : amount))
}

/** Empty text is how a tool says that it has nothing to show. */
export function readMediaUrl(media: Part): string {
  const { value } = media
  return typeof value === 'string' && (value === '' || MEDIA_URL.test(value))
    ? value
    : media.needs('a data URL or an http(s) URL', '')
}

export function readImageGrid(grid: Part): OutputShapes['image_grid'] {
  const images = grid.get('images').list((image) =>
    isRecord(image.value)
      ? {
          url: readMediaUrl(image.get('value', 'url', 'data')),
          label: image.get('label', 'caption').optional?.name(),
        }
      : { url: readMediaUrl(image) },
  )
  return { images }
}

export function readTreeNode(node: Part): TreeNode {
  if (!isRecord(node.value)) return { label: node.name(), children: [] }
  return {
    label: node.get('label', 'name', 'id').name(),
    children: node.get('children').optional?.list(readTreeNode) ?? [],
  }
}

export function readTimeline(timeline: Part): Timeline {
  const events = timeline.get('events').list((event) => ({
    t: event.get('t').position(),
    label: event.get('label').name(),
    description: event.get('description').optional?.name(),
  }))
  return { events }
}

export function readGantt(gantt: Part): Gantt {
  const tasks = gantt.get('tasks').list((task) => ({
    name: task.get('name', 'label').name(),
    start: task.get('start').position(),
    end: task.get('end').position(),
  }))
  return { tasks, ...readAxisLabels(gantt) }
}

export function readLog(log: Part): Log {
  const lines = log.get('lines').list((line) =>
    isRecord(line.value)
      ? {
          t: line.get('t').optional?.position(),
          level: line.get('level').optional?.name() ?? '',
          message: line.get('message').name(),
        }
      : { level: '', message: line.name() },
  )
  return { lines }
}

export function readFile(file: Part): InlineFile {
  const filename = file.get('filename').text()
  const data = file.get('data')
  return {
    filename,
    data: FILE_DATA.test(data.text()) ? data.text() : data.needs('a data URL or base64', ''),
    mimeType: file.get('mime_type', 'mime').optional?.text(),
  }
}
