import type { JSX } from 'hono/jsx/jsx-runtime'
import { scriptElement, styleElement } from '../inline'

function fill(parts: TemplateStringsArray, values: unknown[]): string {
  // A part with an escape that JavaScript does not know, such as CSS's \2014, exists only as it was written.
  const raw = parts.map((part, index) => part ?? parts.raw[index])
  return String.raw({ raw }, ...values.map((value) => value ?? ''))
}

/** A `<style>` element. Values are put in as code. */
export function css(parts: TemplateStringsArray, ...values: unknown[]): JSX.Element {
  return styleElement(fill(parts, values))
}

/** A `<script>` element. Values are put in as code, so pass users' text through `JSON.stringify`. */
export function js(parts: TemplateStringsArray, ...values: unknown[]): JSX.Element {
  return scriptElement(fill(parts, values))
}
