import { type Command, InvalidArgumentError } from 'commander'
import { SHA256 } from '../../model/citation'
import type { Session } from '../session'

const TARGET = ['<target>', 'a deployed package, for its lasting data; or a folder, for its data/'] as const

function checksum(text: string): string {
  const hex = text.replace(/^sha256:/i, '')
  if (SHA256.test(hex)) return hex
  throw new InvalidArgumentError('Give 64 hexadecimal digits.')
}

export function addData(program: Command, session: Session): void {
  const actions = (): Promise<typeof import('../data/actions')> => import('../data/actions')
  const data = program.command('data').description("add, list and remove a package's datasets")
  data
    .command('add')
    .description('copy or download a dataset')
    .argument(...TARGET)
    .argument('<source>', 'a file, a folder, a URL, kaggle:OWNER/NAME or hf:OWNER/NAME')
    .option('--as <path>', 'its place in the data')
    .option('--sha256 <hex>', 'refuse a file or URL with another checksum', checksum)
    .option('--unzip', 'add what is in the zip')
    .option('--file <path>', 'only this file of a Kaggle dataset, or file or folder of a Hugging Face one')
    .option('--revision <revision>', "Kaggle's version number, or Hugging Face's branch, tag or commit")
    .option('--replace', 'replace files that are there')
    .option('-y, --yes', 'do not ask')
    .action(async (target, source, options) => (await actions()).addData(session, target, source, options))
  data
    .command('list')
    .description('list the files')
    .argument(...TARGET)
    .action(async (target: string) => (await actions()).listData(session, target))
  data
    .command('remove')
    .description('delete a file or a folder for good')
    .argument(...TARGET)
    .argument('<path>', 'as "data list" shows it')
    .option('-y, --yes', 'do not ask')
    .action(async (target, path, { yes }) => (await actions()).removeData(session, target, path, yes))
}
