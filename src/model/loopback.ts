const LOOPBACK_HOST = /^(127(\.\d{1,3}){3}|localhost|\[::1\])(:\d+)?$/i

/** Whether a host, with or without its port, names this machine. */
export const isLoopback = (host: string): boolean => host === '::1' || LOOPBACK_HOST.test(host)
