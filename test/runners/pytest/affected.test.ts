import {existsSync} from 'node:fs'
import {expect, test} from 'vitest'
import {PROJECT, Sandbox} from '../../support/sandbox'

const FILES = {
  'pytest.ini': '[pytest]\npythonpath = .',
  'shop/__init__.py': 'from .rates import RATE',
  'shop/helpers.py': 'def compute():\n    return 20\n',
  'shop/rates.py': 'from .helpers import compute\nRATE = compute()\nNAME = open("name.txt").read()\n',
  'cart.py': ['add', 'connect', 'background', 'unused']
    .map((name) => `def ${name}():\n    return "${name}"\n`)
    .join(''),
  'prices.csv': '1',
  'name.txt': 'shop',
  'conftest.py': 'import pytest, cart\n@pytest.fixture(scope="session")\ndef db(): return cart.connect()',
  'test_cart.py': `import threading, cart
def test_add(): cart.add()
def test_add_often(): [cart.add() for _ in range(100)]
def test_add_again(): cart.add()
def test_db(db): pass
def test_db_again(request): request.getfixturevalue("db")
def test_data(): open("prices.csv").read(); open("out.txt", "w").write("1"); open("out.txt").read()
def test_thread(): thread = threading.Thread(target=cart.background); thread.start(); thread.join()`,
  'test_rate.py': 'from shop import RATE\ndef test_rate(): assert RATE',
}
const LATEST = `${PROJECT}/.venv-latest/bin/pytest`

test.for([
  'pytest -p pytest_cov.plugin --cov=cart -p xdist.plugin -n 2',
  `${PROJECT}/.venv-oldest/bin/pytest`,
  `${LATEST} -p pytest_cov.plugin --cov=cart`,
])('%s learns what each test uses', async (pytest, {skip}) => {
  if (pytest.startsWith(LATEST) && !existsSync(LATEST)) skip('There is no Python 3.12 or later')
  const box = new Sandbox(FILES)
  const {stdout} = await box.run(`run --affected -- ${pytest}`)
  if (pytest.includes('--cov')) expect(stdout).toMatch(/cart.py +8 +1 /)
  const affectedBy = async (file, edit) => {
    const before = box.read(file)
    if (edit) box.write({[file]: edit(before)})
    else box.remove(file)
    const {tests} = await box.json('plan --known --affected --dry-run')
    box.write({[file]: before})
    return tests.flatMap(({id, reason}) => (reason === 'affected' ? id.split('::test_')[1] : [])).sort()
  }
  const editing = (name) => (text) => text.replace(`"${name}"`, '0')
  expect(await affectedBy('cart.py', editing('add'))).toEqual(['add', 'add_again', 'add_often'])
  expect(await affectedBy('cart.py', editing('connect'))).toEqual(['db', 'db_again'])
  expect(await affectedBy('cart.py', editing('background'))).toEqual(['thread'])
  expect(await affectedBy('cart.py', (text) => `# Ours.\n${editing('unused')(text).replaceAll('"', "'")}`)).toEqual([])
  expect(await affectedBy('cart.py', (text) => `${text}def (`)).toHaveLength(7)
  expect(await affectedBy('prices.csv', null)).toEqual(['data'])
  expect(await affectedBy('out.txt', () => '2')).toEqual([])
  for (const file of ['shop/helpers.py', 'shop/rates.py', 'name.txt'])
    expect(await affectedBy(file, (text) => text.replace(/20|RATE|shop/, 'x')), file).toEqual(['rate'])
})

test('a dry run, the summary and inspect say what has changed, and a quiet night learns nothing', async () => {
  const box = new Sandbox(FILES)
  const learnings = async () => (await box.json('inspect events --type footprints-learnt')).length
  await box.run('run --affected -- pytest')
  const before = await learnings()
  await box.run('run --affected -- pytest')
  box.write({'cart.py': FILES['cart.py'].replace('"add"', '0')})
  const [first] = (await box.json('run --affected --dry-run --limit 1 -- pytest')).tests
  expect(first).toMatchObject({reason: 'affected', why: expect.stringContaining('cart.py::add')})
  const {stderr} = await box.run('run --affected --limit 1 -- pytest')
  expect(stderr).toContain('Changes to "cart.py::add" affect 3 tests; 2 still waiting.')
  const other = first.id.endsWith('again') ? 'test_cart.py::test_add' : 'test_cart.py::test_add_again'
  expect((await box.json(`inspect test ${other}`)).affectedBy).toEqual([{change: 'cart.py::add', waiting: 2}])
  expect(await learnings()).toBe(before)
})

test('the footprints are saved while pytest is still on its way out', async () => {
  const conftest = `import atexit, sqlite3, time
@atexit.register
def linger():
    for _ in range(200):
        if sqlite3.connect(".samples/samples.db").execute("SELECT 1 FROM footprints WHERE kind = 'traced'").fetchall():
            return print("They are saved.")
        time.sleep(0.1)`
  const box = new Sandbox({'conftest.py': conftest, 'test_one.py': 'def test_one(): pass'})
  expect((await box.run('run --affected -- pytest')).stdout).toContain('They are saved.')
})
