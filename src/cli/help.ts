import { type Command, Help, type HelpConfiguration } from 'commander'

/** Each command by its name alone, without its arguments. */
export const FULL_HELP: HelpConfiguration = { subcommandTerm: (command) => command.name() }

/** Help that fits a screen: the commands under the headings in `folded` are only named, a group to a line. */
export function shortHelp(program: Command, folded: string[]): HelpConfiguration {
  return {
    ...FULL_HELP,
    formatItemList(heading, items, helper) {
      if (!folded.includes(heading)) return Help.prototype.formatItemList.call(helper, heading, items, helper)
      const names = helper
        .visibleCommands(program)
        .filter((command) => command.helpGroup() === heading)
        .map((command) => command.name())
      const term = heading.replace(':', '')
      return [
        ...(heading === folded[0] ? ['More, which "toolcrib help" describes:'] : []),
        helper.formatItem(term, helper.padWidth(program, helper), names.join(', '), helper),
        ...(heading === folded.at(-1) ? [''] : []),
      ]
    },
  }
}
