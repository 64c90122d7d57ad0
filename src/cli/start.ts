// Loading some 1,500 modules takes longer than most commands, so they run as one bundle of bytecode.
import { findBundle } from './bundle/find'

const bundle = process.env.TOOLCRIB_BUNDLE === 'off' ? null : await findBundle()
if (bundle) require(bundle)
else await import('./main')
