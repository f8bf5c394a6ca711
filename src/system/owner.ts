import os from 'node:os'
import { systemCode } from './errors'

const host = (): string => os.hostname().replace(/[^A-Za-z0-9]/g, '_')

/** A unique name for something temporary, from which a later run can tell whether its maker still lives. */
export function ownerStamp(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 10)}-${host()}`
}

/** False for a stamp from another machine or container, whose processes cannot be seen. */
export function ownerIsDead(stamp: string): boolean {
  const [pid, , machine] = stamp.split('-')
  if (machine !== host() || !/^[1-9]\d*$/.test(pid ?? '')) return false
  try {
    process.kill(Number(pid), 0)
    return false
  } catch (error) {
    return systemCode(error) === 'ESRCH'
  }
}
