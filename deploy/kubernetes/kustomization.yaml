# kubectl apply -k deploy/kubernetes, once the secret `cleave` exists. See docs/deploying.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - front.yaml
  - workers.yaml
  # Needs KEDA. Without this line, scale the workers by hand.
  - scaling.yaml
images:
  # The image of deploy/Dockerfile, in your own registry.
  - name: cleave
    newName: registry.example.com/cleave
    newTag: latest
