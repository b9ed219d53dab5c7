-- The net module over lwIP.
local SEND_BUFFER = SIM.chip == "esp8266" and 2920 or 5744
local connections, servers, udp = {}, {}, nil

local Connection = {}
Connection.__index = Connection

function Connection:on(event, callback)
  SIM.check((" connection disconnection reconnection dns receive sent "):find(" " .. event .. " "), "invalid callback name")
  self[event .. "Callback"] = callback
end

function Connection:send(bytes)
  SIM.check(bytes ~= "", "no data to send")
  SIM.check(connections[self.id] and not self.isDialling, "not connected")
  SIM.check(self.unacked + #bytes <= SEND_BUFFER, "out of memory")
  self.unacked = self.unacked + #bytes
  SIM.emit("send", self.id, bytes)
end

-- Nothing is called back for it.
function Connection:close()
  SIM.check(connections[self.id], "not connected")
  connections[self.id] = nil
  SIM.emit("close", self.id)
end

local lastDialled = 0

function Connection:connect(port, host)
  SIM.check(not connections[self.id], "already connected")
  SIM.check(SIM.integer(port) > 0, "specify port")
  lastDialled = lastDialled - 1
  self.id, self.unacked, self.isDialling = tostring(lastDialled), 0, true
  connections[self.id] = self
  SIM.emit("dial", self.id, host, port)
end

function SIM.on.opened(id)
  local connection = connections[id]
  if not connection then return end
  connection.isDialling = false
  SIM.callBack(connection.dnsCallback, connection, "127.0.0.1")
  SIM.callBack(connection.connectionCallback, connection)
end

-- A name that is not found ends nothing.
function SIM.on.unreached(id, trouble)
  if trouble ~= "dns" then return SIM.on.gone(id, "reset") end
  if connections[id] then SIM.callBack(connections[id].dnsCallback, connections[id], nil) end
end

function Connection:getpeer()
  if not connections[self.id] then return nil, nil end
  return 49152, self.peer
end

function SIM.openConnections()
  local count = 0
  for _ in pairs(connections) do count = count + 1 end
  return count
end

function SIM.on.accept(id, peer)
  if not servers[1] then return SIM.emit("reset", id) end
  connections[id] = setmetatable({ id = id, peer = peer, unacked = 0 }, Connection)
  SIM.callBack(servers[1].accept, connections[id])
end

function SIM.on.data(id, bytes)
  if connections[id] then SIM.callBack(connections[id].receiveCallback, connections[id], bytes) end
end

function SIM.on.acked(id, count)
  local connection = connections[id]
  if not connection then return end
  connection.unacked = connection.unacked - tonumber(count)
  -- An ESP8266 tells of each ACK, and an ESP32 only of the last.
  if SIM.chip == "esp8266" or connection.unacked == 0 then SIM.callBack(connection.sentCallback, connection) end
end

function SIM.on.gone(id, how)
  local connection = connections[id]
  connections[id] = nil
  if not connection then return end
  SIM.callBack(how == "reset" and connection.reconnectionCallback or connection.disconnectionCallback, connection, how == "reset" and -9 or 0)
end

local Server = {}
Server.__index = Server

function Server:listen(port, accept)
  SIM.check(not self.accept, "already listening")
  SIM.check(type(accept) == "function", "need callback")
  for _, other in ipairs(servers) do SIM.check(other.port ~= port, "address in use") end
  self.port, self.accept, servers[#servers + 1] = SIM.integer(port), accept, self
  SIM.emit("listening", 1)
end

function Server:close()
  SIM.check(self.accept, "not connected")
  self.accept = nil
  for at, server in ipairs(servers) do
    if server == self then table.remove(servers, at) end
  end
  SIM.emit("listening", servers[1] and 1 or 0)
end

net = {}

function net.createServer()
  return setmetatable({}, Server)
end

function net.createConnection()
  return setmetatable({}, Connection)
end

function net.createUDPSocket()
  local socket = { on = Connection.on }
  function socket:listen() udp = self end
  function socket:send(port, _, bytes)
    SIM.check(SIM.integer(port) > 0 and bytes ~= "", "no data to send")
    SIM.emit("result", "string", bytes)
  end
  return socket
end

function SIM.on.datagram(bytes)
  if udp then SIM.callBack(udp.receiveCallback, udp, bytes, 49152, "127.0.0.1") end
end
