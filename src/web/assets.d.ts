// The bundler copies these files and gives their URLs.
declare module '*.woff2' {
  const url: string
  export default url
}

declare module '*.svg' {
  const url: string
  export default url
}

declare module '*.css'
