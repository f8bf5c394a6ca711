// Set-up for the tests that run the source: waiting for the disk would take a third of their time, and a scratch
// folder need not outlive a power cut. A command in a process of its own still flushes.
import fs from 'node:fs'

fs.fsyncSync = () => {}
