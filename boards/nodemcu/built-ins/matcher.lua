-- Runs a regular expression that the build has compiled. boards/espruino/library/regex/code.ts describes the code.
-- A place is the number of bytes before it. It backtracks through a stack of its own, since a chip has little.
local M = {}

local ENDLESS = 8099
local SLOTS_EACH = 3

local function readNumber(m)
  local high, low = m.code:byte(m.pc, m.pc + 1)
  m.pc = m.pc + 2
  return (high - 35) * 90 + low - 35
end

local function readBytes(m, length)
  m.pc = m.pc + length
  return m.code:sub(m.pc - length, m.pc - 1)
end

-- Where to go on, from which place and down to which. Or a slot as a negative number, and its old value.
local function push(m, pc, at, last)
  local top = m.top
  m[top + 1], m[top + 2], m[top + 3], m.top = pc, at, last, top + 3
  return true
end

local function setSlot(m, slot, value)
  push(m, -1 - slot, m.slots[slot] or false, false)
  m.slots[slot] = value
  return true
end

local function backtrack(m, bottom)
  while m.top > bottom do
    m.top = m.top - 3
    local pc, at, last = m[m.top + 1], m[m.top + 2], m[m.top + 3]
    if pc > 0 then
      m.pc, m.at = pc, at
      return at == last or push(m, pc, at + (last > at and 1 or -1), last)
    end
    m.slots[-1 - pc] = at
  end
end

local function passText(m, wanted)
  local from = m.step > 0 and m.at or m.at - #wanted
  m.at = m.at + m.step * #wanted
  return from >= 0 and m.text:sub(from + 1, from + #wanted) == wanted
end

local function passRun(m, size)
  local members = readBytes(m, size)
  local isNegated, least, most = readNumber(m) > 0, readNumber(m), readNumber(m)
  local text, step, start, count = m.text, m.step, m.at, 0
  local room, at = step > 0 and #text - start or start, step > 0 and start + 1 or start
  if most < ENDLESS and most < room then room = most end
  while count < room and (not members:find(text:sub(at, at), 1, true)) == isNegated do count, at = count + 1, at + step end
  m.at = start + count * step
  return count == least or count > least and push(m, m.pc, m.at - step, start + least * step)
end

local function isByteIn(m, at, class)
  return at > 0 and m.text:find(class, at) ~= nil
end

local function isAtEdge(m, edge)
  if edge >= 4 then return (isByteIn(m, m.at, "^[%w_]") ~= isByteIn(m, m.at + 1, "^[%w_]")) == (edge == 4) end
  return m.at == edge % 2 * #m.text or edge >= 2 and isByteIn(m, m.at + edge % 2, "^[\n\r]")
end

local function captured(m, text, slot)
  local from, to = m.slots[slot], m.slots[slot + 1]
  return from and to and text:sub(from + 1, to) or nil
end

local run

local function look(m, size)
  local after, at, step, bottom = m.pc + size, m.at, m.step, m.top
  local kind = readNumber(m)
  m.step = kind >= 2 and -1 or 1
  local isFound = run(m)
  -- It is never entered again, but what it has captured must still be undone.
  local top = m.top
  m.top = bottom
  for entry = bottom + 1, top, 3 do
    if m[entry] < 0 then push(m, m[entry], m[entry + 1], false) end
  end
  m.pc, m.at, m.step = after, at, step
  return isFound == (kind % 2 == 0)
end

local function jump(m, distance)
  m.pc = m.pc + distance
  return true
end

-- One for each instruction, from A on.
local STEPS = {
  function(m, size) return passText(m, readBytes(m, size)) end,
  passRun,
  function(m, distance) return push(m, m.pc + distance, m.at, m.at) end,
  function(m, distance) return push(m, m.pc, m.at, m.at) and jump(m, distance) end,
  jump,
  function(m, distance) return jump(m, -distance) end,
  function(m, slot) return setSlot(m, slot, m.at) end,
  function(m, slot) return setSlot(m, slot, false) and setSlot(m, slot + 1, false) end,
  function(m, slot) return m.slots[slot] ~= m.at end,
  isAtEdge,
  look,
  function(m, slot) return passText(m, captured(m, m.text, slot) or "") end,
}

function run(m)
  local bottom = m.top
  while true do
    local step = STEPS[m.code:byte(m.pc) - 64]
    if not step then return true end
    m.pc = m.pc + 1
    if not step(m, readNumber(m)) and not backtrack(m, bottom) then return false end
  end
end

-- The whole match and its groups, its place, and how many groups there are. `folded` is the text that is compared.
function M.findByCode(code, text, folded, from, isSticky)
  local m = { code = code, text = folded, pc = 1, step = 1, top = 0, slots = {} }
  local groups = readNumber(m)
  for start = from, (isSticky or code:find("^....J##")) and math.min(from, #text) or #text do
    m.pc, m.at = 5, start
    if run(m) then
      local parts = { text:sub(start + 1, m.at) }
      for group = 1, groups do parts[group + 1] = captured(m, text, group * SLOTS_EACH) end
      return parts, start, groups
    end
  end
end

return M
