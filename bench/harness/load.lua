-- wrk's script. Arguments: a file of Authorization values, a file of bodies, the first {n}, and "check" to read every reply.
local authorizations, bodies, threads = {}, {}, {}
local n
wrong = 0

function setup(thread) table.insert(threads, thread) end

function init(args)
  for line in io.lines(args[1]) do table.insert(authorizations, line) end
  for line in io.lines(args[2]) do table.insert(bodies, line) end
  n = tonumber(args[3])
  math.randomseed(n)
  -- wrk copies each reply into Lua if this function exists, which would make wrk the slowest part for large ones.
  if args[4] == "check" then
    response = function(_, _, body) if not body:find(">NoError<", 1, true) then wrong = wrong + 1 end end
  end
end

function request()
  n = n + 1
  local headers = { Authorization = authorizations[math.random(#authorizations)], ["Content-Type"] = "text/xml; charset=utf-8" }
  return wrk.format("POST", nil, headers, (bodies[math.random(#bodies)]:gsub("{n}", string.format("%d", n))))
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('\n{"calls":%d,"seconds":%f,"bytes":%d,"wrong":%d,"p50":%f,"p99":%f}\n', summary.requests, summary.duration / 1e6,
    summary.bytes, threads[1]:get("wrong") + e.connect + e.read + e.write + e.status + e.timeout, latency:percentile(50) / 1000, latency:percentile(99) / 1000))
end
