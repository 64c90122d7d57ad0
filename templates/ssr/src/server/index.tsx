import { Hype } from '@because/hype'

const app = new Hype({ ok: true })

app.get('/api/time', (c) => c.json({ time: new Date().toISOString() }))

export default app.defaults
