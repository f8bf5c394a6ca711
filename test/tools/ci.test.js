import { expect, test } from 'vitest'
import { isCi } from '../../src/tools/ci'
import { paramsAtTerminal } from '../support/command'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

test.each([
  ['Azure Pipelines', { TF_BUILD: 'True' }],
  ['TeamCity', { TEAMCITY_VERSION: '2026.1' }],
  ['Jenkins', { JENKINS_URL: 'http://jenkins.test/', BUILD_ID: '4' }],
  ['CodeBuild', { CODEBUILD_BUILD_ARN: 'arn:aws:codebuild' }],
  ['yarn --non-interactive', { npm_config_argv: '{"original":["install","--non-interactive"]}' }],
])('under %s nothing is asked, even at a terminal', async (_, env) => {
  const folder = project({}, { [DIST]: yaml('host: localhost') })
  expect(await paramsAtTerminal(folder, ['build'], env).exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(yaml('host: localhost'))
})

test.each([{}, { CI: 'false', TF_BUILD: 'True' }, { NODE: '/usr/bin/node' }, { CI_NAME: 'mine' }])(
  '%o is no CI',
  (env) => {
    expect(isCi(env)).toBe(false)
  },
)
