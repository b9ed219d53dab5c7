-- No callback here captures its connection, which would keep that alive for ever.
local platform = require("platform")
local M = {}

-- Half of what lwIP takes at once.
local LARGEST_SEND = 1460
local RETRY_MS = 50

-- By NodeMCU's connection.
local sockets = {}

-- A second close throws, and so does one after the peer's.
function M.close(socket)
  local connection = socket.connection
  if not connection then return end
  sockets[connection], socket.connection, socket.unsent = nil, nil, nil
  pcall(connection.close, connection)
end

local function sendMore(socket)
  local connection, unsent = socket.connection, socket.unsent
  if not connection then return end
  if pcall(connection.send, connection, unsent:sub(1, LARGEST_SEND)) then
    socket.unsent, socket.isSending = unsent:sub(LARGEST_SEND + 1), true
  else
    -- lwIP has no room just now.
    platform.after(RETRY_MS, function() sendMore(socket) end)
  end
end

function M.write(socket, text)
  socket.unsent = text
  sendMore(socket)
end

local function onReceive(connection, piece)
  local socket = sockets[connection]
  if socket then platform.guarded(socket.events.receive, socket, piece) end
end

-- On an ESP8266 it comes for each ACK, so there may be more than one for a send. An early one only lets lwIP's queue grow.
local function onSent(connection)
  local socket = sockets[connection]
  if not (socket and socket.isSending) then return end
  socket.isSending = false
  if socket.unsent ~= "" then return sendMore(socket) end
  platform.guarded(socket.events.drained, socket)
end

local function lose(socket, trouble, detail)
  if not (socket and socket.connection) then return end
  M.close(socket)
  platform.guarded(socket.events.closed, socket, trouble, detail)
end

-- After the peer's FIN, the code is 0, or on an ESP32 that of a closed connection.
local function onGone(connection, code)
  lose(sockets[connection], code ~= 0 and code ~= -15 and "connection" or nil)
end

local function adopt(connection, events)
  local socket = { connection = connection, events = events }
  sockets[connection] = socket
  connection:on("receive", onReceive)
  connection:on("sent", onSent)
  connection:on("disconnection", onGone)
  return socket
end

function M.listen(port, accept, receive, drained, closed)
  local events = { receive = receive, drained = drained, closed = closed }
  local server = net.createServer()
  server:listen(port, function(connection) platform.guarded(accept, adopt(connection, events)) end)
  return server
end

local function onConnection(connection)
  local socket = sockets[connection]
  if socket then platform.guarded(socket.events.opened, socket) end
end

-- It comes for an address too, and then before connect has returned.
local function onDns(connection, address)
  local socket = sockets[connection]
  if not address then platform.after(0, function() lose(socket, "dns") end) end
end

function M.connect(to, opened, receive, drained, closed)
  local connection = net.createConnection()
  local socket = adopt(connection, { opened = opened, receive = receive, drained = drained, closed = closed })
  connection:on("connection", onConnection)
  connection:on("dns", onDns)
  local ok, problem = pcall(connection.connect, connection, to._port, to._host)
  if not ok then platform.after(0, function() lose(socket, "connection", problem) end) end
  return socket
end

function M.stopListening(server)
  server:close()
end

function M.peerAddress(socket)
  return socket.connection and (select(2, socket.connection:getpeer()))
end

function M.listenUdp(port, answer)
  local udp = net.createUDPSocket()
  udp:on("receive", function(own, datagram, peerPort, peer)
    platform.guarded(function()
      local reply = answer(datagram)
      if reply then own:send(peerPort, peer, reply) end
    end)
  end)
  udp:listen(port)
end

return M
