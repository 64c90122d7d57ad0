import { distance } from 'fastest-levenshtein'
import type { Port } from '../types/port-type'
import { parseUnit } from '../units/parse-unit'
import { type Place, pathOf, placesOf, type Signature } from './columns'

const LONGEST_HEADER = 300
const WITH_BRACKETS = /^(.+?)\s*(?:\[([^[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))$/

export interface Named {
  place: Place
  /** What stood in brackets after the name. */
  unit: string | null
}

const tidy = (header: string): string =>
  header
    .slice(0, LONGEST_HEADER)
    .replace(/[\u200b-\u200d\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()

/** Letter case does not count, and a space stands for an underscore or a hyphen. */
const folded = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[ _-]+/g, '_')

const lettersOf = (name: string): string => folded(name).replace(/[^\p{L}\p{N}]/gu, '')

export function splitHeader(header: string): { name: string; unit: string | null } {
  const text = tidy(header)
  const [, name = text, square, round] = WITH_BRACKETS.exec(text) ?? []
  return { name, unit: (square ?? round)?.trim() || null }
}

const anyPort = (name: string): Port => ({ name, type: { kind: 'object' }, required: false })

/** Finds the input that a header means. */
export class InputNames {
  private readonly places: Place[]
  private readonly byFolded: Map<string, Place[]>

  constructor(private readonly signature: Signature) {
    this.places = placesOf(signature.inputs)
    this.byFolded = Map.groupBy(this.places, (place) => folded(pathOf(place)))
  }

  get all(): string[] {
    return this.places.map(pathOf)
  }

  /** `insist` is for a name that the user says is an input, which a function with `**kwargs` takes. */
  find(header: string, insist = false): Named | undefined {
    const whole = this.placeNamed(tidy(header))
    if (whole) return { place: whole, unit: null }
    const { name, unit } = splitHeader(header)
    const { inputs, acceptsUnknownInputs } = this.signature
    const takesAny = acceptsUnknownInputs && name !== '' && (insist || inputs.length === 0)
    const place = this.placeNamed(name) ?? (takesAny ? { keys: [name], port: anyPort(name) } : undefined)
    return place && { place, unit }
  }

  /** The input that a header was probably meant for, with the unit that it seems to hold: `d_mm` is `d [mm]`. */
  nearMiss(header: string, isOpen: (place: Place) => boolean): string | undefined {
    const { name } = splitHeader(header)
    const open = this.places.filter(isOpen)
    const alike = open.find((place) => {
      const names = [pathOf(place), place.port.name, splitHeader(place.port.label ?? '').name]
      return names.some((known) => areAlike(lettersOf(name), lettersOf(known)))
    })
    if (alike) return pathOf(alike)
    for (const place of open) {
      const unit = unitAfter(pathOf(place), name)
      if (unit) return `${pathOf(place)} [${unit}]`
      if (unitAfter(name, pathOf(place))) return pathOf(place)
    }
    return undefined
  }

  private placeNamed(name: string): Place | undefined {
    const alike = this.byFolded.get(folded(name)) ?? []
    const found = alike.length === 1 ? alike[0] : alike.find((place) => pathOf(place) === name)
    const dot = name.lastIndexOf('.')
    if (found || dot < 1 || dot === name.length - 1) return found
    const [holder, key] = [this.placeNamed(name.slice(0, dot)), name.slice(dot + 1)]
    const type = holder?.port.type
    if (!holder || !type) return undefined
    const keys = [...holder.keys, key]
    if (type.kind === 'dict') return { keys, port: { name: key, type: type.item, required: false } }
    const isOpen = type.kind === 'object' || (type.kind === 'struct' && type.open)
    return isOpen ? { keys, port: anyPort(key) } : undefined
  }
}

/** Short names such as `id` and `d` are a letter apart by chance. */
function areAlike(given: string, known: string): boolean {
  const length = Math.max(given.length, known.length)
  if (Math.min(given.length, known.length) < 4) return given !== '' && given === known
  const gap = distance(given, known)
  const isSwap = gap === 2 && [...given].sort().join('') === [...known].sort().join('')
  return gap <= (length >= 8 ? 2 : 1) || isSwap || (given.length >= 4 && known.startsWith(given))
}

function unitAfter(name: string, text: string): string | undefined {
  if (!text.toLowerCase().startsWith(name.toLowerCase())) return undefined
  const unit = /^(?: in |[ _,/-]+)(.+)$/.exec(text.slice(name.length))?.[1]
  return unit && parseUnit(unit) ? unit : undefined
}
