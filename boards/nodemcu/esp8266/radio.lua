-- Each setting is told not to save itself, which would wear the flash and outlive the firmware.
local platform = require("platform")
local M = {}

local fixedAddress

function M.openRadio(report)
  local events = wifi.eventmon
  -- Nothing but a restart brings DHCP back after this, so it waits until the password has proved right.
  events.register(events.STA_CONNECTED, function()
    if fixedAddress then platform.guarded(wifi.sta.setip, fixedAddress) end
  end)
  events.register(events.STA_GOT_IP, function(info) platform.guarded(report, platform.JOINED, info.IP) end)
  events.register(events.STA_DISCONNECTED, function(info)
    platform.guarded(report, platform.stationEventFor(info.reason))
  end)
end

function M.setHostname(name)
  wifi.sta.sethostname(name)
end

function M.joinNetwork(network)
  fixedAddress = network.ip and { ip = network.ip, netmask = network.netmask, gateway = network.gateway }
  wifi.sta.config({ ssid = network.ssid, pwd = network.password, auto = false, save = false })
  wifi.sta.connect()
end

function M.leaveNetwork()
  wifi.sta.disconnect()
end

function M.isOnNetwork()
  return wifi.sta.status() == wifi.STA_GOTIP
end

local function reportNetworks(list, found)
  for address, details in pairs(list) do
    list[address] = nil
    local ssid, rssi, security = details:match("^(.*),(%-?%d+),(%d+),%d+$")
    found({ ssid = ssid, rssi = tonumber(rssi), open = security == "0" })
  end
  found()
end

function M.scanNetworks(found)
  wifi.sta.getap(1, function(list) platform.guarded(reportNetworks, list, found) end)
end

function M.startAccessPoint(ssid, password)
  wifi.setmode(wifi.STATIONAP, false)
  wifi.ap.config({ ssid = ssid, pwd = password, auth = wifi.WPA2_PSK, save = false })
  wifi.ap.setip({ ip = "192.168.4.1", netmask = "255.255.255.0", gateway = "192.168.4.1" })
end

function M.stopAccessPoint()
  wifi.setmode(wifi.STATION, false)
end

return M
