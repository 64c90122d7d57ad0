import type { Command } from 'commander'
import type { ImageList, Pruning } from '../../api/schemas/images'
import { counted, listed } from '../../model/wording'
import { table } from '../layout'
import type { Session } from '../session'

const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`

export function addImages(program: Command, session: Session): void {
  const images = program.command('images').description('list or prune the container images of packages')
  images
    .command('list', { isDefault: true })
    .description('list the images, with the versions that use each')
    .action(async () => {
      const list = await (await session.api()).get<ImageList>('/images')
      const rows = list.images.map(({ archive, size, versions }) => {
        const users = versions.map((use) => `${use.package}@${use.version}`)
        return [archive.slice(0, 12), megabytes(size), listed(users, 'and') || 'nothing']
      })
      const text = rows.length > 0 ? table([['ARCHIVE', 'SIZE', 'USED BY'], ...rows]) : 'There are no images.'
      session.terminal.result(list, text)
    })
  images
    .command('prune')
    .description('remove the images that no version uses')
    .action(async () => {
      const api = await session.api()
      const pruning = await session.showing('Pruning', api.post<Pruning>('/images/prune'))
      const { removed } = pruning
      const size = megabytes(removed.reduce((sum, image) => sum + image.size, 0))
      const text = `Removed ${counted(removed.length, 'image')}, ${size} when compressed.`
      session.terminal.result(pruning, removed.length > 0 ? text : 'No image is unused.')
    })
}
