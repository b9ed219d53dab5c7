-- Lua 5.3. Its integers have 32 bits on the board, and the masks are for builds with 64.
local M = {}

-- FreeRTOS asserts on a timer shorter than its tick.
M.SHORTEST_TIMER_MS = 10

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
