import { Refusal } from '../model/refusal'
import { quote } from '../model/wording'

// Names end up in URLs, file names and command lines: no separators, no leading dot or dash.
const PACKAGE = /^[\p{L}\p{N}_]([\p{L}\p{M}\p{N}_. -]{0,98}[\p{L}\p{M}\p{N}_])?$/u
const FUNCTION = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,99}$/u
// No dot either: `bolt.d` reaches into a struct, and `mesh.med` is the file of the port `mesh`.
const PORT = /^[\p{ID_Continue}][\p{ID_Continue}-]{0,99}$/u
const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u
// Python imports a module such as `bolt-calc.py` or `2d.py` by name, though no statement can.
const MODULE_PART = /^[\p{ID_Continue}-]+$/u

export const PACKAGE_NAME_RULE =
  'a name of up to 100 letters, digits, spaces and "_ . -" that starts and ends with a letter or digit'
export const FUNCTION_NAME_RULE =
  'Use up to 100 letters, digits and "_ . -", and start with a letter or digit.'
export const PORT_NAME_RULE = 'Use up to 100 letters, digits, "_" and "-".'

export const isPackageName = (name: string): boolean => PACKAGE.test(name)
export const isFunctionName = (name: string): boolean => FUNCTION.test(name)
export const isPortName = (name: string): boolean => PORT.test(name) && name !== '__proto__'

export function checkPackageName(name: string): void {
  if (!isPackageName(name))
    throw new Refusal('invalid', `${quote(name)} cannot be the new id. Give ${PACKAGE_NAME_RULE}.`)
}

/** Whether the text is `dotted.module:function`. */
export function isHandler(text: string): boolean {
  const [module = '', name = '', ...rest] = text.split(':')
  return (
    rest.length === 0 && IDENTIFIER.test(name) && module.split('.').every((part) => MODULE_PART.test(part))
  )
}
