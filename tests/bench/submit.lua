-- For wrk: posts a job that is proved at once.
wrk.method = "POST"
wrk.body = '{"problem": {"type": "bin_packing", "capacity": 100,'
    .. ' "items": [{"size": 45}, {"size": 45}, {"size": 45}]}}'
