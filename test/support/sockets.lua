-- The rest of the platform for the core on Lua. sockets.js is its twin.
local M = require("bytes")
local accept, receive, drained, closed, tick

function M.listen(_, ...) accept, receive, drained, closed = ... end
function M.write(socket, text) socket.output, socket.unsent = socket.output .. text, true end
function M.close(socket) socket.closed = true end
function M.every(_, run) tick = run end
function M.log() end

-- The core itself sends only errors as JSON.
function M.toJson(value) return '{"error":"' .. (type(value) == "table" and value.error or value) .. '"}' end

function M.play(pieces)
  local socket = { output = "" }
  accept(socket)
  for _, piece in ipairs(pieces) do
    receive(socket, piece)
    while socket.unsent do
      socket.unsent = false
      drained(socket)
    end
  end
  for _ = 1, 4 do tick() end
  local hex = socket.output:gsub(".", function(byte) return ("%02x"):format(byte:byte()) end)
  local result = (socket.closed and "1" or "0") .. hex
  closed(socket)
  return result
end

return M
