import { validateSource, validateVersion } from '../../engine/packages/validate'
import { workOnPackage, workOnZip } from '../received-package'
import { route } from '../route'
import { reportSchema } from '../schemas/common'

export const validateRoutes = [
  route({
    method: 'post',
    path: '/packages/validate',
    summary: 'Check a zip and run its test cases, storing nothing',
    multipart: [],
    reply: reportSchema,
    handle: (call) => workOnZip(call, (source, asker) => validateSource(call.engine, source, asker)),
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/validate',
    summary: 'Check a version again, and keep the new report',
    reply: reportSchema,
    async handle(call) {
      const { engine, params, user } = call
      const { version, live } = await engine.registry.find(params.pkg, user)
      return workOnPackage(call, async (caller) => {
        const asker = { ...caller, liveFolder: live?.folder }
        if (!version && live) return validateSource(engine, { kind: 'folder', path: live.folder }, asker)
        return validateVersion(engine, await engine.registry.findVersion(params.pkg, user), asker)
      })
    },
  }),
]
