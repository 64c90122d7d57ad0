export { createScope, define } from './define'
export type { Component, Definition, Props, StyleBlock } from './definition'
export { Styles, stylesToCSS } from './sheet'
export { createThemes, extendThemes } from './themes'
