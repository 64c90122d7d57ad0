import { listImages, pruneImages } from '../../engine/packages/images'
import { route } from '../route'
import { imageListSchema, pruningSchema } from '../schemas/images'

export const imageRoutes = [
  route({
    method: 'get',
    path: '/images',
    summary: 'The container images that are kept, and the versions that use each',
    reply: imageListSchema,
    async handle({ engine }) {
      const images = (await listImages(engine)).map(({ sha256, size, uses }) => ({
        archive: sha256,
        size,
        versions: uses.map(({ packageName, version, environment }) => ({
          package: packageName,
          version,
          digest: environment.digest,
        })),
      }))
      return { images, total: images.length }
    },
  }),
  route({
    method: 'post',
    path: '/images/prune',
    summary: 'Remove the images that no version uses',
    description: 'An image that a job runs in, or that a deploy or a validation is checking, stays.',
    reply: pruningSchema,
    handle: async ({ engine }) => ({
      removed: (await pruneImages(engine)).map(({ sha256, size }) => ({ archive: sha256, size })),
    }),
  }),
]
