// Frameworks and libraries that take the variables from the process themselves.

import { isInCapitals, READS_VARIABLE } from '../meanings'
import type { Reader } from '../source-file'
import { child, children, keyOf, literal, propertyOf } from '../syntax'
import { handTo, readSchema } from './schemas'

/** `createEnv({ server, client, shared })` */
export const T3_ENV: Reader = {
  visit: {
    CallExpression(call, file) {
      if (!file.declarations.moduleOf(child(call, 'callee')).startsWith('@t3-oss/env')) return
      const options = file.declarations.valueOf(children(call, 'arguments')[0])
      const start = file.reads.length
      for (const side of ['server', 'client', 'shared']) readSchema(propertyOf(options, side), file)
      // `runtimeEnv` may work a key out from other variables, which are read there.
      const mapping = file.declarations.valueOf(
        propertyOf(options, 'runtimeEnv') ?? propertyOf(options, 'experimental__runtimeEnv'),
      )
      file.reads.push(...file.reads.splice(start).filter(({ name }) => !propertyOf(mapping, name)))
    },
  },
}

/** `ConfigModule.forRoot({ validate, validationSchema })`. Its `ConfigService` is among the getters. */
export const NEST: Reader = {
  visit: {
    CallExpression(call, file) {
      const callee = child(call, 'callee')
      if (keyOf(callee, 'property') !== 'forRoot') return
      if (file.declarations.moduleOf(child(callee, 'object')) !== '@nestjs/config') return
      const options = file.declarations.valueOf(children(call, 'arguments')[0])
      for (const target of ['validate', 'validationSchema'].flatMap((name) => propertyOf(options, name) ?? []))
        if (!handTo(target, 0, file)) file.lost.push(target.start)
    },
  },
}

/** `Env.create(root, { … })`, and the older `Env.rules({ … })`. */
export const ADONIS: Reader = {
  modules: {
    '@adonisjs/core/env': {
      members: { Env: { members: { create: { returns: { members: { get: READS_VARIABLE } } } } } },
    },
  },
  visit: {
    CallExpression(call, file) {
      const callee = child(call, 'callee')
      if (!/^(?:create|rules)$/.test(keyOf(callee, 'property') ?? '')) return
      const module = file.declarations.moduleOf(child(callee, 'object'))
      if (/^@adonisjs\/(?:core\/)?env$|^@ioc:Adonis\/Core\/Env$/.test(module))
        readSchema(children(call, 'arguments').at(-1), file)
    },
  },
}

/** Its configuration files are functions that take `{ env }`, and call `env('NAME')` or `env.int('NAME')`. */
export const STRAPI: Reader = {
  visit: {
    CallExpression(call, file) {
      const [callee, name] = [child(call, 'callee'), literal(children(call, 'arguments')[0])]
      const env = isInCapitals(name) ? (child(callee, 'object') ?? callee) : undefined
      const declared = env?.name === 'env' ? file.declarations.of(env) : undefined
      if (declared && (declared.of || file.declarations.moduleOf(env) === '@strapi/utils')) file.note(name, call)
    },
  },
}

/** convict's `{ default: …, env: 'NAME' }`, and the `{ schema }` of env-schema and @fastify/env. */
export const SCHEMA_OPTIONS: Reader = {
  visit: {
    ObjectExpression(object, file) {
      const name = literal(propertyOf(object, 'env'))
      if (isInCapitals(name) && propertyOf(object, 'default')) file.note(name, object)
    },
    CallExpression(call, file) {
      const parts = [child(call, 'callee'), ...children(call, 'arguments')]
      if (parts.some((part) => /^(?:env-schema|@fastify\/env)$/.test(file.declarations.moduleOf(part))))
        readSchema(propertyOf(file.declarations.valueOf(parts.at(-1)), 'schema'), file)
    },
  },
}

/** What Next's `env` and a bundler's `define` put into the code. These are no reads, and need no declaring. */
export const BUNDLERS: Reader = {
  visit: {
    ObjectProperty(property, file) {
      const key = keyOf(property, 'key') ?? ''
      const name = /^(?:process|import\.meta)\.env\.(\w+)$/.exec(key)?.[1]
      if (name !== undefined) file.defined.push(name)
      const isOption = key === 'env' && /(?:^|\/)(?:next|nuxt|quasar|tsup)\.config\.\w+$/.test(file.name)
      if (key !== 'process.env' && !isOption) return
      for (const inner of children(file.declarations.valueOf(child(property, 'value')), 'properties'))
        file.defined.push(keyOf(inner, 'key') ?? '')
    },
  },
}
