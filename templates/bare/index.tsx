import { Hype } from '@because/hype'

const app = new Hype({ ok: true })

app.get('/', (c) => c.text('Hello from my-package.'))

export default app.defaults
