import { mkdtempSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { changeData, dataOf, refuseReadOnly, whyReadOnly } from '../../engine/packages/lasting-data'
import { type DataFile, totalSize } from '../../model/data-files'
import { dataPath } from '../../sources/data-folder'
import { unpackDataset } from '../../sources/data-zip'
import { removeTree } from '../../sources/remove-tree'
import type { Version } from '../../store/versions'
import { receiveFile } from '../multipart'
import { route } from '../route'
import { type DataList, dataListSchema } from '../schemas/authoring'
import { flag } from '../schemas/common'

function dataList(version: Version, files: DataFile[]): DataList {
  return {
    name: version.definition.name,
    files: files.map(({ path, size }) => ({ path, size })),
    total: files.length,
    size: totalSize(files),
    read_only: whyReadOnly(version),
  }
}

export const dataRoutes = [
  route({
    method: 'get',
    path: '/packages/{pkg}/data',
    summary: "The files in a package's data",
    reply: dataListSchema,
    async handle({ engine, params, user }) {
      const version = await engine.registry.findVersion(params.pkg, user)
      return dataList(version, (await dataOf(engine, version)).list())
    },
  }),
  route({
    method: 'post',
    path: '/packages/{pkg}/data',
    summary: "Add a file, or the files of a zip, to a package's lasting data",
    description:
      'The reply lists what was added. The server fetches no URL: a client downloads, and sends the file.',
    query: z.object({
      path: z
        .string()
        .optional()
        .describe("The file's place, or with `unzip` the folder. By default its own name."),
      unzip: flag,
      replace: flag.describe('Without it, a file that is there gives 409, and nothing is added.'),
    }),
    multipart: [],
    reply: dataListSchema,
    async handle({ engine, params, query, user, context }) {
      const { limits } = engine.settings
      const version = await engine.registry.findVersion(params.pkg, user)
      refuseReadOnly(version)
      const place = query.path === undefined ? undefined : dataPath(query.path)
      const scratch = mkdtempSync(join(engine.store.presence.scratch, 'data-'))
      try {
        const from = join(scratch, 'upload')
        const { filename } = await receiveFile(context.req.raw, limits, 'datasetBytes', (content) =>
          writeFile(from, content),
        )
        const files = query.unzip
          ? (await unpackDataset(from, scratch, limits)).map((file) => ({
              ...file,
              path: dataPath(`${place ?? '.'}/${file.path}`),
            }))
          : [{ from, path: place ?? dataPath(filename), size: Bun.file(from).size }]
        await changeData(engine, version, (folder) => folder.add(files, query.replace ?? false))
        return dataList(version, files)
      } finally {
        removeTree(scratch)
      }
    },
  }),
  route({
    method: 'delete',
    path: '/packages/{pkg}/data',
    summary: "Delete a file or a folder of a package's lasting data",
    description: 'The reply lists what is gone.',
    query: z.object({ path: z.string() }),
    reply: dataListSchema,
    async handle({ engine, params, query, user }) {
      const version = await engine.registry.findVersion(params.pkg, user)
      const path = dataPath(query.path)
      return dataList(version, await changeData(engine, version, (folder) => folder.remove(path)))
    },
  }),
]
