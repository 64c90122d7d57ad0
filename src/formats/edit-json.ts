import {
  applyEdits,
  findNodeAtLocation,
  getNodeValue,
  type JSONPath,
  type Node,
  parseTree,
} from 'jsonc-parser'
import { Refusal } from '../model/refusal'
import type { Value } from '../model/values/value'

function nodeAt(text: string, path: JSONPath): Node | undefined {
  const root = parseTree(text)
  return root && findNodeAtLocation(root, path)
}

export function jsonAt(text: string, path: JSONPath): unknown {
  const node = nodeAt(text, path)
  return node && getNodeValue(node)
}

/** Sets one value, and changes no other character. The library's own edit lays out the neighbours anew. */
export function setJson(text: string, path: JSONPath, value: Value): string {
  const node = nodeAt(text, path)
  if (node) return replace(text, node, written(text, value, node))
  const [holder, key = ''] = [path.slice(0, -1), path.at(-1)]
  const parent = nodeAt(text, holder)
  if (parent?.type === 'object') return addChild(text, parent, `${JSON.stringify(key)}: `, value)
  if (holder.length > 0 && (!parent || parent.type === 'null')) return setJson(text, holder, { [key]: value })
  throw new Refusal('invalid', `${holder.join('.') || 'The manifest'} must be an object.`)
}

export function appendJson(text: string, path: JSONPath, value: Value): string {
  const list = nodeAt(text, path)
  return list?.type === 'array' ? addChild(text, list, '', value) : setJson(text, path, [value])
}

export function renameJsonKey(text: string, path: JSONPath, key: string): string {
  const node = nodeAt(text, path)?.parent?.children?.[0]
  return node ? replace(text, node, JSON.stringify(key)) : text
}

function addChild(text: string, parent: Node, label: string, value: Value): string {
  const last = parent.children?.at(-1)
  if (!last) return replace(text, { offset: parent.offset + 1, length: 0 }, label + JSON.stringify(value))
  const margin = marginOf(text, last)
  const gap = margin === undefined ? ' ' : `\n${margin}`
  const end = { offset: last.offset + last.length, length: 0 }
  return replace(text, end, `,${gap}${label}${written(text, value, last)}`)
}

/** The indentation of a property or an item that starts its line. */
function marginOf(text: string, node: Node): string | undefined {
  const { offset } = node.parent?.type === 'property' ? node.parent : node
  const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset)
  return /^[ \t]*$/.test(before) ? before : undefined
}

/** Laid out like its neighbour. */
function written(text: string, value: Value, neighbour: Node): string {
  const margin = marginOf(text, neighbour)
  if (margin === undefined) return JSON.stringify(value)
  return JSON.stringify(value, null, /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2).replaceAll('\n', `\n${margin}`)
}

function replace(text: string, { offset, length }: Pick<Node, 'offset' | 'length'>, content: string): string {
  return applyEdits(text, [{ offset, length, content }])
}
