declare module 'katex/dist/katex.min.css' {
  const text: string
  export default text
}
