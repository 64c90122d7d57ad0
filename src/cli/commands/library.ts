import type { Command } from 'commander'
import { addAnnotating } from '../library/annotate'
import { addFind } from '../library/find'
import { addWorkspace } from '../library/workspace'
import type { Session } from '../session'

/** `library star` is also plain `star`, and so on. The help lists only the group, to stay short. */
export function addLibrary(program: Command, session: Session): void {
  const library = program
    .command('library')
    .description('find, star, label, tag, workspace (each also works by itself)')
  const unlisted = program.createCommand().copyInheritedSettings(program)
  for (const parent of [library, unlisted]) {
    for (const add of [addFind, addAnnotating, addWorkspace]) add(parent, session)
  }
  for (const command of unlisted.commands) program.addCommand(command, { hidden: true })
}
