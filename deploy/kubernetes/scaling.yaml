# KEDA sizes the workers by the depth of the queue. Running jobs count too, or an empty queue would
# take away pods that are busy.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: cleave-worker
spec:
  scaleTargetRef: {name: cleave-worker}
  minReplicaCount: 1
  # Keep the connections of all daemons within PostgreSQL's max_connections.
  maxReplicaCount: 8
  triggers:
    - type: postgresql
      authenticationRef: {name: cleave-database}
      metadata:
        query: SELECT count(*) FROM jobs WHERE state IN ('queued', 'running')
        # Jobs for each pod: its --workers.
        targetQueryValue: "2"
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: cleave-database
spec:
  secretTargetRef:
    - {parameter: connection, name: cleave, key: url}
