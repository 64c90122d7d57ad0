/** This machine's, as container engines name it. */
export const ARCHITECTURE = process.arch === 'x64' ? 'amd64' : process.arch
