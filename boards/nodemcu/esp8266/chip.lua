-- Lua 5.1, with doubles and the bit module. A word is signed.
local M = {}

M.SHORTEST_TIMER_MS = 1

function M.add(a, b)
  return (a + b + 2147483648) % 4294967296 - 2147483648
end

M.xor = bit.bxor
M.both = bit.band

function M.shiftLeft(word, count)
  return M.add(bit.lshift(word, count), 0)
end

function M.shiftRight(word, count)
  return count == 0 and word or bit.band(bit.arshift(word, count), bit.arshift(2147483647, count - 1))
end

function M.openFile(name, mode)
  return file.open(name, mode)
end

function M.uptimeSeconds()
  return tmr.time()
end

function M.milliseconds()
  return tmr.now() / 1000
end

return M
