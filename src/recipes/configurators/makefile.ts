import { putBlock } from '../changes/block'
import type { Job } from '../job'

/** So that a bare `make` lists the targets, and does not run the first recipe's. */
const PREAMBLE = `.DEFAULT_GOAL := help
.PHONY: help
help: ## List the targets
\t@awk -F ':.*## ' '/^[A-Za-z0-9_.-]+:.*## / { printf "%-24s %s\\n", $$1, $$2 }' $(MAKEFILE_LIST)
`

export function makefile(job: Job): void {
  const text = job.recipe.makefile?.trimEnd()
  if (!text) return
  // make reads only the first of these.
  const name = ['GNUmakefile', 'Makefile', 'makefile'].find((candidate) => job.plan.files.isFile(candidate))
  putBlock(job, { file: job.locate(name ?? 'Makefile'), lines: [job.expand(text)], preamble: PREAMBLE })
}
