/** The server answers each of these with the shell, and the browser draws the page. */
export const PATHS = { home: '/', about: '/about' }
