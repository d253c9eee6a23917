(** Multi-indices, cubes and partial derivatives: a function of many variables, seen along one axis. *)

From Coq Require Import Reals List Lia Lra.
From PPIGD Require Import Statements Sums Calculus.
Open Scope R_scope.

(** * Multi-indices *)

(** [k] more derivatives along the axis [j]. *)
Definition raise (s : index) (j k : nat) : index := update s j (k + s j)%nat.

Lemma raise_zero s j : raise s j 0 = s.
Proof. exact (update_self s j). Qed.

Lemma raise_raise s j k i : raise (raise s j k) j i = raise s j (i + k).
Proof. unfold raise. now rewrite update_same, update_twice, Nat.add_assoc. Qed.

Lemma order_last d s : order (S d) s = (order d s + s d)%nat.
Proof. unfold order. rewrite seq_S, map_app, list_sum_app. simpl. lia. Qed.

Lemma order_none d : order d none = O.
Proof. induction d; [| rewrite order_last, IHd]; reflexivity. Qed.

Lemma order_update_beyond d s j k : (d <= j)%nat -> order d (update s j k) = order d s.
Proof. induction d; intros Hj; [| rewrite !order_last, IHd, update_other by lia]; reflexivity. Qed.

Lemma order_raise d s j k : (j < d)%nat -> order d (raise s j k) = (order d s + k)%nat.
Proof.
  unfold raise. induction d; intros Hj; [lia |]. rewrite !order_last. destruct (Nat.eq_dec j d) as [-> | Hne].
  - rewrite order_update_beyond, update_same; lia.
  - rewrite IHd, update_other; lia.
Qed.

(** * Cubes *)

Lemma in_cube_update d corner side x j t :
  in_cube d corner side x -> corner j <= t <= corner j + side -> in_cube d corner side (update x j t).
Proof. intros Hx Ht k Hk. unfold update. destruct (Nat.eqb_spec k j) as [-> |]; auto. Qed.

Lemma distance_update d x j s t : (j < d)%nat -> distance d (update x j s) (update x j t) = Rabs (s - t).
Proof.
  intros Hj. unfold distance. rewrite (sum_single _ _ j Hj), !update_same; [reflexivity |].
  intros k _ Hk. now rewrite !update_other, Rminus_eq_0, Rabs_R0.
Qed.

Lemma holder_restrict d corner side corner' side' l Lh g :
  holder d corner side l Lh g ->
  (forall j, (j < d)%nat -> corner j <= corner' j /\ corner' j + side' <= corner j + side) ->
  holder d corner' side' l Lh g.
Proof.
  intros (Hl & HLh & Hpartials & Hlipschitz) Hwithin.
  assert (Hinside : forall x, in_cube d corner' side' x -> in_cube d corner side x).
  { intros x Hx j Hj. specialize (Hx j Hj). specialize (Hwithin j Hj). lra. }
  repeat split; auto. intros s j Hs Hj x Hx.
  eapply derivative_on_restrict; [apply Hpartials | apply Hwithin ..]; auto.
Qed.

(** * Along one axis *)

Lemma partial_on_minus d corner side j f f' g g' :
  partial_on d corner side j f f' -> partial_on d corner side j g g' ->
  partial_on d corner side j (fun x => f x - g x) (fun x => f' x - g' x).
Proof. intros Hf Hg x Hx. apply derivative_on_minus; auto. Qed.

Lemma partials_raise d corner side l g s j k :
  partials d corner side l g -> (j < d)%nat -> (order d s + k < l)%nat ->
  partial_on d corner side j (g (raise s j k)) (g (raise s j (S k))).
Proof.
  intros H Hj Hs. change (S k) with (1 + k)%nat. rewrite <- raise_raise.
  apply H; [rewrite order_raise |]; assumption.
Qed.

(** The last [k] derivatives, taken along [j] through [x]. The Lipschitz condition bounds the last of them. *)
Lemma holder_smooth d corner side l Lh g s j k x :
  0 < side -> holder d corner side l Lh g -> (j < d)%nat -> (1 <= k)%nat -> (order d s + k = l)%nat ->
  in_cube d corner side x ->
  smooth (corner j) (corner j + side) k Lh (fun i t => g (raise s j i) (update x j t)).
Proof.
  intros Hside (_ & _ & Hpartials & Hlipschitz) Hj Hk Hs Hx. split.
  - intros i Hi. apply (partials_raise d corner side l); auto; lia.
  - destruct k as [| k]; [lia |].
    apply derivative_bound_of_lipschitz with (f := fun t => g (raise s j k) (update x j t)); [lra | |].
    + apply (partials_raise d corner side l); auto; lia.
    + intros t t' Ht Ht'. rewrite <- (distance_update d x j t' t Hj).
      apply Hlipschitz; [rewrite order_raise; lia | now apply in_cube_update ..].
Qed.
