import { expect, test } from 'bun:test'
import { element } from '../inline'
import { type Component, createScope, createThemes, define, extendThemes, Styles, stylesToCSS } from '.'

const html = (component, props = {}) => String(element(component, props))

/** What `action` registers, on one line. */
function cssOf(action) {
  const before = stylesToCSS().length
  action()
  return stylesToCSS().slice(before).replace(/\s+/g, ' ').trim()
}

test('numbers get px, unless the property has no unit', () => {
  const unitless = {
    flex: 1,
    opacity: 0.5,
    zIndex: 2,
    fontWeight: 600,
    lineHeight: 1.5,
    flexGrow: 1,
    order: 3,
  }
  expect(cssOf(() => define('Sizes', { base: 'p', marginTop: -4, ...unitless, '--myGap': '1em' }))).toBe(
    '.Sizes { margin-top: -4px; flex: 1; opacity: 0.5; z-index: 2; font-weight: 600; line-height: 1.5; flex-grow: 1; order: 3; --myGap: 1em; }',
  )
})

test('names come from the tag, take a scope, and may not repeat', () => {
  const made = [define({}), define({}), define({ base: 'a' }), createScope('Shop').define('Cart', {})]
  expect(made.map((component) => html(component))).toEqual([
    '<div class="Div"></div>',
    '<div class="Div2"></div>',
    '<a class="Anchor"></a>',
    '<div class="ShopCart"></div>',
  ])
  expect(() => define('ShopCart', {})).toThrow('"ShopCart" is already defined.')
})

test('props override default attributes, class is merged, and text stays text', () => {
  const Radio = define('Radio', { base: 'input[type=radio]' })
  expect(html(Radio, { class: 'mine', name: '"' })).toBe(
    '<input class="Radio mine" type="radio" name="&quot;"/>',
  )
  expect(html(Radio, { type: 'checkbox' })).toBe('<input class="Radio" type="checkbox"/>')
  expect(html(define('Text', {}), { children: ['<b>', 0] })).toBe('<div class="Text">&lt;b&gt;0</div>')
})

test('states and selectors name the component and its parts', () => {
  const css = cssOf(() =>
    define('Field', {
      states: { hover: { top: 1 }, ':focus': { top: 2 }, '::after': { top: 3 } },
      selectors: { '& a[href="a&b@c"]': { top: 4 }, '@media (width < 9px)': { top: 5 } },
      parts: { Box: {}, Label: { selectors: { '@Box:checked + &': { top: 6 } } } },
    }),
  )
  expect(css).toBe(
    [
      '.Field:hover { top: 1px; } .Field:focus { top: 2px; } .Field::after { top: 3px; }',
      '.Field a[href="a&b@c"] { top: 4px; } @media (width < 9px) { .Field { top: 5px; } }',
      '.Field_Box:checked + .Field_Label { top: 6px; }',
    ].join(' '),
  )
})

test('variants reach the parts, follow the base rules, and are no attributes', () => {
  let Card: Component
  const css = cssOf(() => {
    Card = define('Card', {
      variants: {
        size: { big: { top: 1 }, 1.5: { parts: { Title: { top: 2 } } } },
        open: { parts: { Title: { top: 3 } } },
        lit: { states: { hover: { top: 4 } } },
      },
      parts: { Title: { base: 'h2', top: 0 } },
      render: ({ props, parts }) =>
        element(parts.Root, { children: element(parts.Title, { children: props.children }) }),
    })
  })
  expect(css).toBe(
    '.Card_Title { top: 0px; } .Card.size-big { top: 1px; } .Card_Title.size-1\\.5 { top: 2px; } .Card_Title.open { top: 3px; } .Card.lit:hover { top: 4px; }',
  )
  expect(html(Card, { size: 'big', open: true, lit: false, class: 'x', children: 'Hi' })).toBe(
    '<div class="Card size-big open x"><h2 class="Card_Title size-big open">Hi</h2></div>',
  )
  expect(html(Card, { size: 'constructor' })).toBe('<div class="Card"><h2 class="Card_Title"></h2></div>')
  expect(html(define('Flag', { variants: { on: { top: 1 } } }), { on: true })).toBe(
    '<div class="Flag on"></div>',
  )
})

test.each([
  ['button', 'disabled', ' disabled=""'],
  ['details', 'open', ' open=""'],
  ['option', 'selected', ' selected=""'],
  ['button', 'selected', ''],
  ['div', 'disabled', ''],
])('<%s> gets its variant %s as an attribute only if it acts on it', (base, prop, attribute) => {
  const name = `${base}-${prop}`
  const Styled = define(name, { base, variants: { [prop]: { top: 1 } } })
  expect(html(Styled, { [prop]: true })).toBe(`<${base} class="${name} ${prop}"${attribute}></${base}>`)
  expect(html(Styled, { [prop]: false })).toBe(`<${base} class="${name}"></${base}>`)
})

test('themes are variables under data-theme', () => {
  const css = cssOf(() => {
    expect(createThemes({ light: { ink: '#000' }, dark: { ink: '#fff' } })('ink')).toBe('var(--theme-ink)')
    extendThemes({ dark: { edge: 'red' } })
  })
  expect(css).toBe(
    '[data-theme="light"] { --theme-ink: #000; } [data-theme="dark"] { --theme-ink: #fff; } [data-theme="dark"] { --theme-edge: red; }',
  )
})

test('Styles inlines the CSS unescaped, and nothing in it ends the element', () => {
  define('Quote', { selectors: { '& > b': { content: '"</style>"' } } })
  expect(define.Styles).toBe(Styles)
  expect(html(Styles)).toEndWith('.Quote > b {\n  content: "<\\/style>";\n}\n</style>')
})
