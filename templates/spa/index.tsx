export { default } from './src/server'
