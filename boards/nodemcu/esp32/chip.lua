-- Lua 5.3. Its integers have 32 bits on the board, and the masks are for builds with 64.
local M = {}

-- FreeRTOS asserts on a timer shorter than its tick.
M.SHORTEST_TIMER_MS = 10

-- The radio, lwIP and Lua's own string functions fail when the heap is full, without collecting its garbage first.
-- Much of what is free is in pieces too small for them.
local RESERVE = 64000

function M.keepHeapFree()
  if node.heap() >= RESERVE then return end
  -- From now on also within a callback, where one request's garbage can be too much.
  collectgarbage("setpause", 100)
  collectgarbage("setstepmul", 4000)
  collectgarbage()
end

-- A tick that is queued already holds the alarm's bare address, so the alarm must outlive it. Ticks go before tasks.
function M.stopAlarm(alarm)
  alarm:unregister()
  pcall(node.task.post, function() return alarm end)
end

function M.add(a, b)
  return (a + b) & 0xffffffff
end

function M.xor(a, b)
  return a ~ b
end

function M.both(a, b)
  return a & b
end

function M.shiftLeft(word, count)
  return (word << count) & 0xffffffff
end

function M.shiftRight(word, count)
  return word >> count
end

function M.openFile(name, mode)
  return (io.open(name, mode))
end

-- This chip's images do not tell how much of LFS they take.
function M.checkImage() end

function M.milliseconds()
  return node.uptime() / 1000
end

function M.uptimeSeconds()
  return math.floor(M.milliseconds() / 1000)
end

return M
