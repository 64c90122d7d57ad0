import { Hype } from '@because/hype'
import { PATHS } from '@paths'
import { html } from 'hono/html'

const app = new Hype({ ok: true })

const shell = html`<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <title>my-package</title>
    <link rel="icon" href="/icon.svg">
    <script type="module" src="/client/main.js"></script>
  </head>
  <body><div id="root"></div></body>
</html>`

app.on('GET', Object.values(PATHS), (c) => c.html(shell))

export default app.defaults
