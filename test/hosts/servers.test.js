import fs from 'node:fs'
import { expect, test } from 'vitest'
import { scratch } from '../support/scratch'
import { answerOf, appWith, greetingIn, guide, sh } from './guide'

const textsIn = (folder, name) =>
  fs
    .readdirSync(folder.at(name), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => [
      `${entry.parentPath}/${entry.name}`,
      fs.readFileSync(`${entry.parentPath}/${entry.name}`, 'latin1'),
    ])

test('Express, also as a service started from another folder', async () => {
  const app = await appWith(['express@5'], guide('Express').files)
  expect(await answerOf(app, 'node server.mjs')).toBe(greetingIn('dev'))
  const [start] = guide('A service started from another folder').steps
  const elsewhere = { cwd: scratch().root, env: { NODE_ENV: 'production' } }
  expect(await answerOf(app, start.replaceAll('/srv/app', app.root), elsewhere)).toBe(greetingIn('prod'))
})

test('Next with a schema: in development, and as standalone output that holds no local file or key', async () => {
  const { files, steps } = guide('Next')
  const route = files['app/route.js'].replace("get('greeting')", "get('greeting') + process.env.TOKEN")
  const app = await appWith(['next@16', 'react@19', 'react-dom@19', '@t3-oss/env-nextjs@0.13', 'zod@4'], {
    ...files,
    'app/route.js': route,
    'env.mjs': `import { createEnv } from '@t3-oss/env-nextjs'
      import { z } from 'zod'
      createEnv({ server: { TOKEN: z.string(), WORD: z.literal('pa$word') }, experimental__runtimeEnv: {} })`,
  })
  expect(await answerOf(app, 'next dev -H 127.0.0.1')).toBe(`${greetingIn('dev')}vault-dev`)
  expect((await sh(app, 'next build')).all).not.toMatch(/warn/i)
  const shipped = textsIn(app, '.next/standalone')
  expect(
    shipped
      .filter(([name, text]) => /parameters\.yml$|private-key/.test(name) || text.includes('vault-prod'))
      .map(([name]) => name),
  ).toEqual([])
  expect(await answerOf(app, steps[0])).toBe(`${greetingIn('prod')}vault-prod`)
})

test("Vite builds with the mode's values", async () => {
  const page = { 'index.html': '<script type="module">document.title = __GREETING__</script>' }
  const app = await appWith(['vite@8'], { ...guide('Vite').files, ...page })
  await sh(app, 'vite build')
  expect(textsIn(app, 'dist').join()).toContain(greetingIn('prod'))
})

test('Nest', async () => {
  const main = `import { Module } from '@nestjs/common'
    import { ConfigService } from '@nestjs/config'
    import { NestFactory } from '@nestjs/core'
    import { config } from './config.mjs'
    class AppModule {}
    Module({ imports: [config] })(AppModule)
    const app = await NestFactory.createApplicationContext(AppModule, { logger: ['error'] })
    console.log(app.get(ConfigService).get('greeting'))`
  const packages = ['@nestjs/common@12', '@nestjs/core@12', '@nestjs/config@12']
  const app = await appWith(packages, { ...guide('Nest').files, 'main.mjs': main })
  expect((await sh(app, 'node main.mjs')).all).toBe(greetingIn('dev'))
})
