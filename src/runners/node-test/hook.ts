// Preloaded into every Node that the command starts: a launcher, `node --test` itself, and the process of each file.
import {createHook} from 'node:async_hooks'
import {type Conversation, join} from '../conversation/hook'
import {markEarlyExit} from './hook-exit'
import {type Root, takeOver} from './hook-queue'

if (process.env.NODE_TEST_CONTEXT) {
  markEarlyExit()
  // The tests get the environment that they would have without samples.
  process.env.NODE_OPTIONS = process.env.NODE_OPTIONS?.replace(` --require ${JSON.stringify(__filename)}`, '') ?? ''
} else if (process.execArgv.includes('--test')) {
  const conversation = join()
  if (conversation) awaitRoot(conversation)
}

/** `node --test` has no hook for the order or for stopping. But its root test is an async resource, and holds the queue. */
function awaitRoot(conversation: Conversation): void {
  conversation.requireVersion('Node.js', process.versions.node, '20')
  const options = process.execArgv.join(' ')
  if (/-test-isolation[= ]none/.test(options))
    conversation.refuse('samples cannot pick files that share one process.', 'Leave out --test-isolation=none.')
  if (/(^| )--watch\b/.test(options)) conversation.refuse('samples cannot drive a watch mode.', 'Leave out --watch.')

  const hook = createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'Test') return
      hook.disable()
      takeOver(resource as Root, conversation)
    },
  }).enable()
}
