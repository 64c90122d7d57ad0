import { Hype } from '@because/hype'

export default new Hype({ ok: true }).defaults
