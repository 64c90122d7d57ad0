import type { Command } from 'commander'
import type { WorkspaceChange, WorkspaceList, WorkspaceView } from '../../api/schemas/library'
import { apiPath } from '../../client/api-client'
import { table } from '../layout'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'

const TOOLS = 'names of packages or workflows'

const cellsOf = ({ name, tools }: WorkspaceView): string[] => [
  name,
  tools.map((tool) => tool.name).join(', ') || 'no tools',
]
const pathOf = (name: string): string => apiPath`/workspaces/${reference(name)}`

export function addWorkspace(program: Command, session: Session): void {
  const workspace = program.command('workspace').description('group tools in the sidebar')
  const named = (name: string, description: string): Command =>
    workspace.command(name).description(description).argument('<name>', 'the workspace')
  const show = (one: WorkspaceView): void =>
    session.terminal.result(one, printableLine(cellsOf(one).join(': ')))
  const change = async (name: string, body: WorkspaceChange): Promise<void> =>
    show(await (await session.api()).json('PATCH', pathOf(name), { body }))

  workspace
    .command('list')
    .description('list the workspaces and their tools')
    .action(async () => {
      const list = await (await session.api()).get<WorkspaceList>('/workspaces')
      if (list.workspaces.length === 0)
        session.terminal.note('No workspaces. "toolcrib workspace create NAME" makes one.')
      session.terminal.result(list, () => table(list.workspaces.map(cellsOf)))
    })

  named('create', 'make one')
    .argument('[tools...]', TOOLS)
    .action(async (name: string, tools: string[]) =>
      show(await (await session.api()).post('/workspaces', { body: { name, tools } })),
    )

  named('add', 'put tools in one')
    .argument('<tools...>', TOOLS)
    .action((name: string, add_tools: string[]) => change(name, { add_tools }))

  named('remove', 'take tools out of one')
    .argument('<tools...>', TOOLS)
    .action((name: string, remove_tools: string[]) => change(name, { remove_tools }))

  named('rename', 'give one another name')
    .argument('<new-name>')
    .action((name: string, newName: string) => change(name, { name: newName }))

  named('delete', 'delete one; its tools stay').action(async (name: string) => {
    const gone = await (await session.api()).json<WorkspaceView>('DELETE', pathOf(name))
    session.terminal.result(gone, printableLine(`Deleted the workspace ${gone.name}. Its tools stay.`))
  })
}
